// Names of a study's files. They are made from users' text, so they are kept plain and distinct.

const LONGEST_PART = 60;

function slugOf(text: string): string {
  const plain = text
    .toLowerCase()
    .normalize("NFC")
    .replace(/[^\p{L}\p{M}\p{N}._]+/gu, "-");
  return (
    [...plain]
      .slice(0, LONGEST_PART)
      .join("")
      .replace(/^[^\p{L}\p{N}]+|[.-]+$/gu, "") || "x"
  );
}

/** A name for each text, fit for a file. Those that would be the same are numbered. */
export function distinctSlugs(texts: readonly string[]): string[] {
  const taken = new Set<string>();
  return texts.map(slugOf).map((slug) => {
    let name = slug;
    for (let copy = 2; taken.has(name); copy++) name = `${slug}-${copy}`;
    taken.add(name);
    return name;
  });
}
