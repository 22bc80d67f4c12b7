// Compiles each kernels/NAME.ts (AssemblyScript) in core into generated/NAME.ts beside that folder: a module
// that holds its types, and the WebAssembly as base64, so that core needs no disk. Files under kernels/lib are
// only imported.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { KernelBoundary } from "./kernel-types.mjs";

process.chdir(fileURLToPath(new URL("../packages/core/src", import.meta.url)));
const FLAGS = ["-O3", "--converge", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];
FLAGS.push("--importMemory", "--zeroFilledMemory"); // `Kernel` makes the memory, so that it can cap it.

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const files = readdirSync(".", { recursive: true }).map((path) => path.replaceAll("\\", "/"));
const scripts = ["build-kernels.mjs", "kernel-types.mjs"].map((name) => new URL(name, import.meta.url));
const shared = [...scripts, ...files.filter((path) => path.includes("/kernels/lib/"))];
const libraryModified = Math.max(...shared.map(modified));

async function compile(source) {
  const boundary = new KernelBoundary(source);
  let binary;
  const { error, stderr } = await asc.main([source, "--outFile", "kernel.wasm", ...FLAGS], {
    transforms: [boundary],
    readFile: (path) => (modified(path) ? readFileSync(path, "utf8") : null),
    writeFile: (_, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${source} does not compile:\n${stderr}${error.message}`);
  return boundary.moduleText(binary, posix.relative(posix.dirname(source), "wasm/kernel.ts"));
}

for (const source of files.filter((path) => /\/kernels\/[^/]+\.ts$/.test(path))) {
  const target = join(dirname(source), "../generated", basename(source));
  if (modified(target) > Math.max(modified(source), libraryModified)) continue;
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, await compile(source));
}
