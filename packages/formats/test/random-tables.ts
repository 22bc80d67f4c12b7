// Seeded tables that hold a network among columns which have nothing to do with it.
import { randomStream } from "@gnna/core/numeric/random.ts";

const syllable = (at) => "bdfgklmnpr"[at % 10] + "aeiou"[Math.floor(at / 10) % 5];
const word = (at) => syllable(at) + syllable(7 * Math.floor(at / 50) + 3 * at);

const PEOPLE = {
  "from 0": String,
  "from 1": (at) => String(at + 1),
  badges: (at) => String(1001 + 7 * at),
  codes: (at) => `p${at}`,
  names: (at) => `A${word(at)}`,
};
const PLACES = {
  numbers: (at) => String(90_001 + at),
  codes: (at) => `L${at}`,
  names: (at) => `the${word(at)}`,
};
const END_NAMES = ["source target", "boss clerk", "giver taker", "char1 char2", "sus inf"];
const TWO_MODE_NAMES = ["person place", "student class", "user_id venue_id", "plant bee"];

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const ascending = (edges) => edges.sort((x, y) => x[0] - y[0] || x[1] - y[1]);
const anyPairs = (size, rows, below) => times(rows, () => [below(size), below(size)]);
const withoutLoops = (edges) => edges.filter(([a, b]) => a !== b);

const SHAPES = {
  random: (...given) => withoutLoops(anyPairs(...given)),
  sorted: (...given) => ascending(withoutLoops(anyPairs(...given)).map((edge) => edge.sort((a, b) => a - b))),
  hubs: (size, rows, below) =>
    withoutLoops(times(rows, () => [below(1 + below(size)), below(1 + below(size))])),
  tree: (size, _, below) => times(size - 1, (at) => [below(at + 1), at + 1]),
  "self-loops": anyPairs,
  "two-mode": (size, rows, below) => times(rows, () => [below(size), below(2 + (size >> 2))]),
  "sorted two-mode": (...given) => ascending(SHAPES["two-mode"](...given)),
};

// Each has a telling name and one that says nothing.
const OTHERS = {
  weight: ["weight tie", ({ below }) => 1 + below(9)],
  rating: ["rating stars", ({ below }) => 1 + below(5)],
  duration: ["duration len", ({ below }) => 20 * (1 + below(1 + below(30)))],
  chance: ["prob p", ({ below }) => (1 + below(999)) / 1000],
  distance: ["km far", ({ below }) => (10 + below(300)) / 10],
  age: ["age edad", ({ below }) => below(90)],
  year: ["year anno", ({ below }) => 2015 + below(8)],
  step: ["step tt", ({ row }) => 1 + (row >> 2)],
  seconds: ["time zeit", ({ row }) => 140 + 20 * (row >> 1)],
  unix: ["timestamp epoch", ({ row, below }) => 1.6e9 + 37 * row + below(37)],
  clock: ["hour uhr", ({ below }) => `${8 + below(10)}:${10 + below(50)}`],
  date: ["date seen", ({ below }) => `2021-03-${10 + below(18)}`],
  "packed date": ["left_on left", ({ below }) => 20210310 + below(18)],
  reference: ["ref permit", ({ below }) => 100_000 + below(900_000)],
  "reference code": ["record beleg", ({ row, below }) => `R-${7000 + 13 * row + below(13)}`],
  counter: ["row seq", ({ row }) => row + 1],
  category: ["setting kind", ({ below }) => ["home", "work", "school"][below(3)]],
  answer: ["masked indoors", ({ below }) => ["yes", "no"][below(2)]],
  constant: ["relation study", () => "met"],
};
// These describe each end, and so come as two columns.
const TWINS = {
  roles: ["role job", (node) => ["MED", "NUR", "PAT", "ADM"][(node * node + (node >> 1)) % 4]],
  ages: ["age edad", (node) => (37 * node * node + 11 * node + 5) % 83],
};

/** Every column has its `kind`, which is "end" for the two that hold the network. */
export function randomTable(seed) {
  const random = randomStream("shuffled columns", seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const shuffled = (list) =>
    list
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);

  const [shape, idStyle] = [pick(Object.keys(SHAPES)), pick(Object.keys(PEOPLE))];
  const isTwoMode = shape.endsWith("two-mode");
  const size = pick([6, 10, 15, 40, 90, 150, 400]);
  const edges = SHAPES[shape](size, size * pick([2, 3, 6]), below);
  const idOf = [PEOPLE[idStyle], isTwoMode ? pick(Object.values(PLACES)) : PEOPLE[idStyle]];
  const ends = pick(isTwoMode ? TWO_MODE_NAMES : END_NAMES)
    .split(" ")
    .map((name, end) => ({ kind: "end", name, cells: edges.map((edge) => idOf[end](edge[end])) }));

  const others = shuffled(Object.entries(OTHERS))
    .slice(0, below(5))
    .map(([kind, [names, cellOf]]) => ({
      kind,
      name: pick(names.split(" ")),
      cells: edges.map((_, row) => String(cellOf({ row, below }))),
    }));
  if (!isTwoMode && below(6) === 0) {
    const [kind, [names, cellOf]] = pick(Object.entries(TWINS));
    const stem = pick(names.split(" "));
    for (const end of [0, 1])
      others.push({
        kind,
        name: `${stem}_${"ab"[end]}`,
        cells: edges.map((edge) => String(cellOf(edge[end]))),
      });
  }

  const columns = below(3) > 0 ? shuffled([...ends, ...others]) : [...ends, ...others];
  const [hasHeader, separator] = [below(2) === 0, pick([",", ";", "\t", " "])];
  const rows = edges.map((_, row) => columns.map(({ cells }) => cells[row]));
  const lines = [...(hasHeader ? [columns.map(({ name }) => name)] : []), ...rows];
  const pairs = withoutLoops(edges.map((_, row) => ends.map(({ cells }) => cells[row]).sort()));
  const linked = new Set(pairs.flat());
  const isolated = new Set(ends[0].cells.filter((id) => !linked.has(id)));
  return {
    text: lines.map((cells) => cells.join(separator)).join("\n"),
    expected: [...[...new Set(pairs.map((pair) => pair.join("~")))].sort(), ...[...isolated].sort()].join(
      " ",
    ),
    columns,
    hasHeader,
    shape,
    idStyle,
    size,
  };
}
