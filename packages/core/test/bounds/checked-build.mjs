// Builds a kernel that traps on any access to memory outside an array. kernels/checks.ts has the checks.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import binaryen from "assemblyscript/binaryen";
import { compileKernel, readSource } from "../../../../scripts/compile-kernel.mjs";

const CHECKS = readFileSync(new URL("kernels/checks.ts", import.meta.url), "utf8");
const { SIMD128, BulkMemory, BulkMemoryOpt, MutableGlobals, SignExt, NontrappingFPToInt } = binaryen.Features;
const TYPE_BYTES = { i32: 4, i64: 8, f32: 4, f64: 8, v128: 16 };
const STATIC_ARRAY = /const (\w+) = memory\.data\((.+), \d+\);/g;

/** Gives each `memory.data` a line to spare on both sides. */
function withFences(path, text) {
  const fenced = text.replace(
    STATIC_ARRAY,
    "const $1: usize = memory.data($2 + 192, 64) + 64; fence($1, $2);",
  );
  const checks = posix.relative(posix.dirname(path), "checks");
  return `import { fence } from "./${checks}"; ${fenced}`;
}

/** One instruction, in the text format that has one on each line, with its check. */
function withCheck(line) {
  const [name, ...rest] = line.trim().split(" ");
  if (name === "memory.fill") return "call $checks/checkedFill";
  if (name === "memory.copy") return "call $checks/checkedCopy";
  const access = name.match(/^(\w+)\.(load|store)(\d+)?(?:x(\d+))?(_lane)?/);
  if (!access) return line;
  const [, type, kind, bits, lanes = 1, isLane] = access;
  const bytes = bits ? (bits * lanes) / 8 : TYPE_BYTES[type];
  const offset = rest.join(" ").match(/offset=(\d+)/)?.[1] ?? 0;
  const check = `i32.const ${offset} i32.const ${bytes} call $checks/checkAccess`;
  // A value may lie above the address on the stack.
  if (kind === "load" && !isLane) return `${check} ${line}`;
  return `global.set $held_${type} ${check} global.get $held_${type} ${line}`;
}

function instrument(text) {
  const held = Object.keys(TYPE_BYTES).map(
    (type) => `(global $held_${type} (mut ${type}) (${type}.const ${type === "v128" ? "i64x2 0 0" : 0}))`,
  );
  const [head, ...functions] = text.split(/^(?= \(func )/m);
  const checked = functions.map((body) =>
    /^ \(func \$(start:)?checks\b/.test(body) ? body : body.split("\n").map(withCheck).join("\n"),
  );
  return [head, ...held, ...checked].join("\n");
}

/** What generated/NAME.ts exports, with bounds checks. `read` gives the text of a file, or null. */
export async function checkedKernel(source, read = readSource) {
  const { output, boundary } = await compileKernel(
    source,
    ["checks.ts", "--textFile", "kernel.wat", "--memoryBase", "1024"],
    (path) =>
      path === "checks.ts"
        ? CHECKS
        : path.endsWith(".ts") && read(path)
          ? withFences(path, read(path))
          : null,
  );
  const module = binaryen.parseText(instrument(output));
  // With the checks inlined, the tests take a fraction of the time.
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | MutableGlobals | SignExt | NontrappingFPToInt);
  binaryen.setOptimizeLevel(1);
  binaryen.setAlwaysInlineMaxSize(80);
  module.runPasses(["precompute", "simplify-locals", "vacuum", "inlining"]);
  const base64 = Buffer.from(module.emitBinary()).toString("base64");
  module.dispose();
  return { name: boundary.mainFile, inputs: boundary.inputs, base64 };
}

/** A Vite plugin that puts checked kernels in the place of the generated ones. */
export const checkedKernels = {
  name: "checked-kernels",
  async load(id) {
    const [, folder, name] = id.match(/packages\/core\/src\/(.*)\/generated\/(.*)$/) ?? [];
    if (folder) return `export default ${JSON.stringify(await checkedKernel(`${folder}/kernels/${name}`))};`;
  },
};
