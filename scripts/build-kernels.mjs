// Compiles each kernels/NAME.ts (AssemblyScript) in core into generated/NAME.ts beside that folder: a module
// that holds its types, and the WebAssembly as base64, so that core needs no disk. Files under kernels/lib are
// only imported.
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { CORE, compileKernel } from "./compile-kernel.mjs";

process.chdir(CORE);
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const files = readdirSync(".", { recursive: true }).map((path) => path.replaceAll("\\", "/"));
const scripts = ["build-kernels.mjs", "compile-kernel.mjs", "kernel-types.mjs"];
const libraryModified = Math.max(
  ...scripts.map((name) => modified(new URL(name, import.meta.url))),
  ...files.filter((path) => path.includes("/kernels/lib/")).map(modified),
);

for (const source of files.filter((path) => /\/kernels\/[^/]+\.ts$/.test(path))) {
  const target = join(dirname(source), "../generated", basename(source));
  if (modified(target) > Math.max(modified(source), libraryModified)) continue;
  const { output, boundary } = await compileKernel(source, ["--outFile", "kernel.wasm", "-O3", "--converge"]);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, boundary.moduleText(output, posix.relative(posix.dirname(source), "wasm/kernel.ts")));
}
