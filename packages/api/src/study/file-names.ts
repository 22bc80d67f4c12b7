// Names of a study's files. They are made from users' text, so they are kept plain and distinct.

const USUAL_LENGTH = 60;
/** File systems allow 255, and a plan's name adds its goal and seed. */
const MOST_BYTES = 200;

function slugOf(text: string, longest: number): string {
  const plain = text
    .toLowerCase()
    .normalize("NFC")
    .replace(/[^\p{L}\p{M}\p{N}._]+/gu, "-");
  const start = [...plain].slice(0, longest).join("");
  const { read } = new TextEncoder().encodeInto(start, new Uint8Array(MOST_BYTES));
  return start.slice(0, read).replace(/^[^\p{L}\p{N}]+|[.-]+$/gu, "") || "x";
}

/** A name for each text, fit for a file. Those that would be the same are spelled out, and failing that numbered. */
export function distinctSlugs(texts: readonly string[]): string[] {
  const usual = texts.map((text) => slugOf(text, USUAL_LENGTH));
  const lastTexts = new Map(usual.map((slug, at) => [slug, texts[at]]));
  const shared = new Set(usual.filter((slug, at) => lastTexts.get(slug) !== texts[at]));
  const taken = new Set<string>();
  return texts.map((text, at) => {
    const slug = shared.has(usual[at]) ? slugOf(text.replaceAll("%", "pct"), MOST_BYTES) : usual[at];
    let name = slug;
    for (let copy = 2; taken.has(name); copy++) name = `${slug}-${copy}`;
    taken.add(name);
    return name;
  });
}
