// Compiling the bundles takes a good part of a short command's time, so V8's compiled code is kept between runs,
// in the user's cache folder. Node has such a cache of its own only from version 22 on.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";
import { writeFiles } from "./write-files.ts";

const DIGEST_BYTES = 32;

/** Loads CommonJS files and those that they require beside them. A cache that fails only costs time. */
export class CodeCache {
  private readonly modules = new Map<string, { exports: unknown }>();
  private readonly unsaved: { file: string; source: Buffer; script: Script }[] = [];

  /** V8 compiles only the functions that run, so each `use` of the same files has a cache of its own. */
  constructor(private readonly use: string) {}

  load(path: string): unknown {
    const loaded = this.modules.get(path);
    if (loaded) return loaded.exports;
    const module = { exports: {} };
    this.modules.set(path, module);
    const requirePackage = createRequire(path);
    const require = (id: string) =>
      id.startsWith("./") ? this.load(join(dirname(path), id)) : requirePackage(id);
    this.compile(path).runInThisContext()(module.exports, require, module, path, dirname(path));
    return module.exports;
  }

  /** Saves all that has been compiled so far of the files that had no cache. */
  save(): void {
    try {
      for (const { file, source, script } of this.unsaved.splice(0)) {
        const code = script.createCachedData();
        mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
        const bytes = Buffer.concat([digestOf(source, code), code]);
        writeFiles(dirname(file), [[basename(file), bytes]], { isCache: true });
      }
    } catch {}
  }

  private compile(path: string): Script {
    const source = readFileSync(path);
    const file = this.fileFor(path);
    const cachedData = file === undefined ? undefined : readCode(file, source);
    const script = new Script(`(function (exports, require, module, __filename, __dirname) {${source}\n})`, {
      filename: path,
      cachedData,
    });
    if (file && (!cachedData || script.cachedDataRejected)) this.unsaved.push({ file, source, script });
    return script;
  }

  private fileFor(path: string): string | undefined {
    if (process.env.NODE_DISABLE_COMPILE_CACHE) return undefined;
    try {
      const folder = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
      return join(folder, "gnna", `${process.version}-${process.arch}`, this.use, basename(path, ".cjs"));
    } catch {
      // A container's user may have no home.
      return undefined;
    }
  }
}

/** V8 checks neither that the code is whole nor that it is this source's. */
function readCode(file: string, source: Buffer): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const code = bytes.subarray(DIGEST_BYTES);
    return digestOf(source, code).equals(bytes.subarray(0, DIGEST_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function digestOf(source: Buffer, code: Buffer): Buffer {
  return createHash("sha256").update(source).update(code).digest();
}
