import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { KernelBoundary } from "./kernel-types.mjs";

/** The paths of kernels are relative to this folder. */
export const CORE = fileURLToPath(new URL("../packages/core/src", import.meta.url));

const FLAGS = ["--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];
FLAGS.push("--importMemory", "--zeroFilledMemory"); // `Kernel` makes the memory, so that it can cap it.

export function readSource(path) {
  return existsSync(join(CORE, path)) ? readFileSync(join(CORE, path), "utf8") : null;
}

/** Compiles one kernel. `flags` must ask for one output file, whose contents it returns. */
export async function compileKernel(source, flags, readFile = readSource) {
  const boundary = new KernelBoundary(source);
  let output;
  const { error, stderr } = await asc.main([source, ...flags, ...FLAGS], {
    transforms: [boundary],
    readFile,
    writeFile: (_, contents) => {
      output = contents;
    },
  });
  if (error) throw new Error(`${source} does not compile:\n${stderr}${error.message}`);
  return { output, boundary };
}
