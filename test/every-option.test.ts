// Whatever a user gives is used, refused or named in a notice. The options come from the commands and the schemas
// themselves, so a new one fails here until it has a value to try.
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runSweep } from "@gnna/api/study/run-sweep.ts";
import { studyJsonSchema } from "@gnna/api/study/study-file.ts";
import { loadStudy } from "@gnna/cli/files/load-study.ts";
import { ENVIRONMENT } from "@gnna/cli/flags/cluster-settings.ts";
import { list } from "@gnna/cli/flags/flag-values.ts";
import { createProgram } from "@gnna/cli/program.ts";
import { MODEL_NAMES, PARAMETERS } from "@gnna/core/models/settings.ts";
import { simulationSettingsSchema } from "@gnna/core/problem/simulation.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import { flagOf } from "@gnna/core/spelling.ts";
import { SEARCH_SETTINGS } from "@gnna/core/study/cell-defaults.ts";
import { FORMATS } from "@gnna/formats/format-names.ts";
import { readOptionsSchema } from "@gnna/formats/read-options.ts";
import { afterEach, describe, expect, test, vi } from "vitest";
import { lines } from "./plans/files.ts";
import { scratchFolders } from "./support/command.ts";
import { randomEdges } from "./support/graphs.ts";
import { InlineExecutor } from "./support/inline-executor.ts";
import { resultsIn } from "./support/study-files.ts";

const executors = vi.hoisted(() => []);
vi.mock("@gnna/worker/thread-executor.ts", async () => {
  const { InlineExecutor } = await import("./support/inline-executor.ts");
  class ThreadExecutor extends InlineExecutor {
    constructor() {
      super();
      executors.push(this);
    }
  }
  return { ThreadExecutor };
});

const folder = scratchFolders()();
const at = (name, content) => {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
};
const edges = randomEdges(24, 60, 1).filter(([a, b]) => a !== b);
const rows = edges.map((ends, row) => [...ends, 1 + (row % 5), 3000 * row]);
const people = Array.from({ length: 24 }, (_, id) => [
  id,
  (id * 37) % 90,
  `w${id % 3}`,
  1 + (id % 4),
  (id + 5) % 24,
]);
const NETWORK = at("contacts.csv", lines([["source", "target", "minutes", "time"], ...rows]));
const PEOPLE = at("people.csv", lines([["id", "age", "ward", "price", "badge"], ...people]));
const OUT = at("out");

/** A value for each option that is not the one it has otherwise. */
const VALUES = {
  ...Object.fromEntries(
    Object.entries(PARAMETERS).flatMap(([name, schema]) =>
      schema.unwrap().type === "number" ? [[name, schema.safeParse(3).success ? 3 : 0.35]] : [],
    ),
  ),
  ...{ firstCases: 3, group: "ward", harm: "deaths", model: "pairs", target: "edges", cost: "price" },
  ...{
    budget: 5,
    budgets: 5,
    until: "30%",
    method: "random",
    methods: "random",
    features: "price",
    seed: 7,
    seeds: 7,
  },
  ...{
    effort: 0.05,
    iterations: 17,
    trials: 2,
    layers: 3,
    runs: 400,
    relaxationSteps: 70,
    samplingSteps: 90,
  },
  ...{
    sisReplicas: 2,
    replicas: 2,
    plan: at("other-plan.csv", "node\n7\n"),
    weights: at("other-weights.json"),
  },
  ...{
    nodes: at("few.csv", lines([["id", "age"], ...people.map(([id]) => [id, 80]), [99, 5]])),
    idColumn: "badge",
  },
  ...{ format: "lgl", columns: "source,minutes", separator: ";", skipLines: 2, encoding: "windows-1251" },
  ...{ edgeWeight: "minutes", timeColumn: "time", timeUnit: "minutes", dateOrder: "mdy" },
  ...{ size: 70, degree: 4, rewire: 0.5, communities: 3, within: 0.5, matrix: PEOPLE, ages: PEOPLE },
  ...{ namespace: "other", natsCreds: "x", natsToken: "x", natsUser: "x", natsPassword: "x" },
  ...{ natsCa: "x", natsCert: "x", natsKey: "x" },
};
/** What an option needs beside it to get as far as being used. */
const NEEDS = { timeUnit: { timeColumn: "time" }, dateOrder: { timeColumn: "time" } };
/** These say where the work runs or where its result goes, and must not change it. */
const PLACES = ["threads", "nats", "out", "force", "json", "dryRun"];
/** All that these take is of that kind. The cluster's tests run them. */
const CLUSTER_COMMANDS = "worker coordinator dashboard submit status fetch cancel retry remove".split(" ");

const RATES = { outbreak: { beta: 0.2, mu: 0.5 }, sis: { beta: 0.3, mu: 0.5 }, sird: { beta: 0.3, mu: 0.5 } };
const SHORT = {
  outbreak: { runs: 256 },
  sird: { runs: 256 },
  sis: { relaxationSteps: 40, samplingSteps: 64 },
};
const SEARCHES = {
  refined: { iterations: 8, trials: 1, effort: 0.005 },
  gnna: { iterations: 8, trials: 1 },
  degree: {},
};

const leavesOf = (command, path = []) =>
  command.commands.length === 0
    ? [[path.join(" "), command]]
    : command.commands.flatMap((child) => leavesOf(child, [...path, child.name()]));
const COMMANDS = new Map(leavesOf(createProgram()));

/** A result also repeats what it was given, which is no use of it. */
const ECHOES = [
  "settings",
  "run",
  "notices",
  "codedNotices",
  "reading",
  "read",
  "seed",
  "weightNames",
  "versions",
];
const withoutEchoes = (value) =>
  JSON.stringify(value, (key, part) => (ECHOES.includes(key) ? undefined : part));

afterEach(() => {
  for (const signal of ["SIGINT", "SIGTERM"]) process.removeAllListeners(signal);
});
process.setMaxListeners(0);

async function runWords(words) {
  const [stdout, notices] = [[], []];
  const spies = [
    vi.spyOn(console, "log").mockImplementation((line) => stdout.push(line)),
    vi.spyOn(console, "error").mockImplementation((line) => notices.push(line)),
    vi.spyOn(process.stderr, "write").mockImplementation(() => true),
  ];
  executors.length = 0;
  try {
    await createProgram().parseAsync(words.map(String), { from: "user" });
    return { stdout: stdout.join("\n"), notices, tasks: executors.flatMap(({ tasks }) => tasks) };
  } catch (error) {
    if (error.name !== "InputError" && error.name !== "CommanderError") throw error;
    return { refusal: error.message };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

const wordsOf = (options) =>
  Object.entries(options).flatMap(([key, value]) =>
    typeof value === "boolean"
      ? [flagOf(value ? key : `no-${key}`)]
      : [flagOf(key === "replicas" ? "natsReplicas" : key), value],
  );

const commandRunner = (name, args) => async (options) => {
  rmSync(OUT, { recursive: true, force: true });
  const { stdout, ...run } = await runWords([...name.split(" "), ...args, ...wordsOf(options)]);
  if (run.refusal) return run;
  if (options.out === undefined) return { ...run, result: withoutEchoes(JSON.parse(stdout)) };
  const files = statSync(options.out).isFile()
    ? { file: readFileSync(options.out, "utf8") }
    : resultsIn(options.out);
  return { ...run, result: JSON.stringify({ ...files, "about.txt": undefined }) };
};

/** The keys that vanish when each in turn is added to options that work. */
async function vanishing(run, base, keys, values = VALUES) {
  const plain = await run(base);
  expect(plain.refusal).toBeUndefined();
  const vanished = [];
  for (const key of keys) {
    expect(values[key], `a value to try for ${key}`).toBeDefined();
    if (base[key] === values[key]) continue;
    let options = { ...base, ...NEEDS[key], [key]: values[key] };
    let given = await run(options);
    if (given.refusal?.includes("not both")) {
      const clashes = (other) => other !== key && given.refusal.includes(flagOf(other));
      options = Object.fromEntries(Object.entries(options).filter(([other]) => !clashes(other)));
      given = await run(options);
    }
    if (given.refusal) continue;
    const without = NEEDS[key] ? await run({ ...base, ...NEEDS[key] }) : plain;
    // On so small a network another search may find the same plan, so the work that it hands out counts too.
    const evidence = ({ result, tasks }) =>
      result +
      (["effort", "iterations", "seed", "seeds"].includes(key)
        ? hashValue(tasks.map(({ input }) => input))
        : "");
    const name = new RegExp(`${key.replace(/s$/, "")}|${flagOf(key)}`, "i");
    const isNamed = given.notices.some((notice) => !without.notices.includes(notice) && name.test(notice));
    const isUsed = evidence(given) !== evidence(without);
    if (!isUsed && !isNamed) vanished.push(key);
    const isCalledUnused = given.notices.some((notice) =>
      new RegExp(`(^|: )(--)?${key} is not used`).test(notice),
    );
    if (isUsed && isCalledUnused) vanished.push(`${key}, which is used after all`);
  }
  return vanished;
}

function vanishingFlags(name, args, base, isTried = () => true) {
  const options = COMMANDS.get(name).options.filter((option) => !PLACES.includes(option.attributeName()));
  const switches = options
    .filter(({ required }) => !required)
    .map((option) => [option.attributeName(), !option.negate]);
  const keys = new Set(options.map((option) => option.attributeName()).filter(isTried));
  return vanishing(commandRunner(name, args), base, keys, { ...VALUES, ...Object.fromEntries(switches) });
}

/** Options that no model has a say in are tried with one, which reads the node table. */
const isTriedWith = (model) => (key) =>
  model === "sird" ||
  ["edgeWeight", "timeColumn"].includes(key) ||
  !(key in readOptionsSchema.shape || key in ENVIRONMENT);
const problemOf = (model) => ({ model, ...RATES[model], nodes: PEOPLE, json: true });
const runsOf = (model) => (model === "outbreak" ? SHORT.outbreak : {});

describe.each(MODEL_NAMES)("with %s, nothing vanishes from", (model) => {
  test.each(Object.keys(SEARCHES))("optimize --method %s", async (method) => {
    const base = { ...problemOf(model), ...runsOf(model), budget: 3, method, ...SEARCHES[method] };
    // The other options do not depend on the kind of search.
    const isTried =
      method === "degree"
        ? isTriedWith(model)
        : (key) => key in SEARCH_SETTINGS || ["seed", "features"].includes(key);
    expect(await vanishingFlags("optimize", [NETWORK], base, isTried)).toEqual([]);
  });

  const simulated = { simulate: true, ...SHORT[model] };
  const ways = [simulated, model === "outbreak" ? { ...simulated, replay: true, timeColumn: "time" } : {}];
  test.each(ways)("evaluate %j", async (way) => {
    const base = { ...problemOf(model), ...runsOf(model), plan: at("plan.csv", "node\n1\n2\n"), ...way };
    expect(await vanishingFlags("evaluate", [NETWORK], base, isTriedWith(model))).toEqual([]);
  });

  test("apply", async () => {
    const save = async (name, seed) => {
      const options = {
        ...problemOf(model),
        ...runsOf(model),
        ...SEARCHES.gnna,
        budget: 3,
        method: "gnna",
        seed,
      };
      return at(name, (await runWords(["optimize", NETWORK, ...wordsOf(options)])).stdout);
    };
    await save("other-weights.json", 2);
    const base = { weights: await save("weights.json", 1), nodes: PEOPLE, budget: 3, json: true };
    const isTried = (key) => (key === "model" ? model !== VALUES.model : isTriedWith(model)(key));
    expect(await vanishingFlags("apply", [NETWORK], base, isTried)).toEqual([]);
  });

  const runStudy = async (entry) => {
    try {
      const study = await loadStudy({ networks: { file: NETWORK, nodes: PEOPLE }, models: entry });
      const executor = new InlineExecutor();
      const outcome = await runSweep(study, { executor, store: new MemoryStore() });
      return { result: withoutEchoes(outcome), notices: study.notices, tasks: executor.tasks };
    } catch (error) {
      if (error.name !== "InputError") throw error;
      return { refusal: error.message };
    }
  };
  const entry = {
    model,
    ...RATES[model],
    budgets: 3,
    methods: "degree",
    ...(model === "outbreak" && { simulate: SHORT.outbreak }),
  };

  test("a study", async () => {
    const { properties } = studyJsonSchema().definitions.model.anyOf.find((kind) => kind.properties);
    const more = {
      effects: true,
      order: true,
      surface: { points: 2 },
      networks: "other",
      simulate: model === "outbreak" ? false : (SHORT[model] ?? true),
    };
    expect(await vanishing(runStudy, entry, Object.keys(properties), { ...VALUES, ...more })).toEqual([]);
  });

  test.skipIf(!SHORT[model])("a study's simulation", async () => {
    const run = (simulate) => runStudy({ ...entry, simulate });
    expect(await vanishing(run, SHORT[model], Object.keys(simulationSettingsSchema.shape))).toEqual([]);
  });
});

const generators = [...COMMANDS.keys()].filter((name) => /^generate (?!rates)/.test(name));
const OTHER_COMMANDS = [
  ["inspect", [NETWORK], { nodes: PEOPLE, beta: 0.2, mu: 0.5, json: true }],
  ["export", [NETWORK], { nodes: PEOPLE, out: join(OUT, "net.gexf") }],
  ["generate rates", [NETWORK], { nodes: PEOPLE, beta: 0.2, out: join(OUT, "rates.csv") }],
  [
    "sweep",
    [at("study.json", JSON.stringify({ networks: NETWORK, models: "pairs", budgets: 1 }))],
    { dryRun: true, json: true },
  ],
  ...generators.map((name) => [name, [], { size: 60, out: OUT }]),
];

test.each(OTHER_COMMANDS)("nothing vanishes from %s", async (name, args, base) => {
  expect(await vanishingFlags(name, args, base)).toEqual([]);
});

test("no command is left out", () => {
  const tried = ["optimize", "evaluate", "apply", ...OTHER_COMMANDS.map(([name]) => name)];
  const hasOptions = (name) =>
    COMMANDS.get(name).options.some((option) => !PLACES.includes(option.attributeName()));
  expect([...COMMANDS.keys()].filter(hasOptions).sort()).toEqual([...tried, ...CLUSTER_COMMANDS].sort());
});

/** A path of four nodes. */
const SAMPLES = {
  edgelist: "1 2\n2 3\n3 4\n",
  adjlist: "1 2\n2 3\n3 4\n",
  matrix: "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
  mtx: "%%MatrixMarket matrix coordinate pattern general\n4 4 3\n1 2\n2 3\n3 4\n",
  pajek: "*Vertices 4\n*Edges\n1 2\n2 3\n3 4\n",
  gml: "graph [\nedge [ source 1 target 2 ]\nedge [ source 2 target 3 ]\nedge [ source 3 target 4 ]\n]\n",
  graphml:
    '<graphml><graph>\n<edge source="1" target="2"/>\n<edge source="2" target="3"/>\n<edge source="3" target="4"/>\n</graph></graphml>\n',
  gexf: '<gexf><graph><edges>\n<edge source="1" target="2"/>\n<edge source="2" target="3"/>\n<edge source="3" target="4"/>\n</edges></graph></gexf>\n',
  json: '{"links": [\n{"source": 1, "target": 2},\n{"source": 2, "target": 3},\n{"source": 3, "target": 4}]}\n',
  metis: "4 3\n2\n1 3\n2 4\n3\n",
  dimacs: "p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n",
  dl: "dl n=4 format=edgelist1\ndata:\n1 2\n2 3\n3 4\n",
  dot: "graph {\n1 -- 2\n2 -- 3\n3 -- 4\n}\n",
  tgf: "0\n1\n2\n3\n4\n#\n1 2\n2 3\n3 4\n",
  lgl: "# 1\n2\n# 2\n3\n# 3\n4\n",
};

test.each(FORMATS)("no read option vanishes from a file in the %s format", async (format) => {
  const run = commandRunner("inspect", [at("sample", SAMPLES[format])]);
  const keys = Object.keys(readOptionsSchema.shape).filter((key) => key !== "format");
  const values = { ...VALUES, header: true, bipartite: true };
  expect(await vanishing(run, { format, json: true }, keys, values)).toEqual([]);
});

describe("a flag that is given twice", () => {
  const SPELLINGS = [
    ["1", "2"],
    ["0.1", "0.2"],
    ["30", "40"],
    ["1,2", "2,3"],
    ["1GB", "2GB"],
  ];
  const accepts = ({ parseArg = String }, text) => {
    try {
      return parseArg(text) !== undefined;
    } catch {
      return false;
    }
  };
  /** Reads the flags, and runs nothing. */
  function parse(name, words) {
    const command = new Map(leavesOf(createProgram())).get(name).configureOutput({ writeErr() {} });
    command.parseOptions(words);
    return command.opts();
  }

  test.each([...COMMANDS.keys()])("is refused by %s, unless it says the same", (name) => {
    for (const option of COMMANDS.get(name).options.filter(
      ({ required, parseArg }) => required && parseArg !== list,
    )) {
      const [a, b] =
        option.argChoices ?? SPELLINGS.find((pair) => pair.every((text) => accepts(option, text)));
      const { long } = option;
      expect(() => parse(name, [long, a, long, a, long, b])).toThrow(`${long} is given twice`);
    }
  });

  test("adds up if it is a list, and counts as one with its negation", () => {
    const words = "--features a --features b,c --seed 1 --seed 1.0".split(" ");
    expect(parse("optimize", words)).toEqual(expect.objectContaining({ features: ["a", "b", "c"], seed: 1 }));
    expect(() => parse("inspect", ["--header", "--no-header"])).toThrow("contradict");
  });
});
