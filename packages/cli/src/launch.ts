#!/usr/bin/env node
// The `gnna` command. It runs main.ts from cached code.
import { builtFile } from "@gnna/worker/built-file.ts";
import { CodeCache } from "@gnna/worker/code-cache.ts";

const isPlanCommand = ["optimize", "apply", "evaluate", "sweep"].includes(process.argv[2]);
const cache = new CodeCache(isPlanCommand && !process.argv.includes("--help") ? process.argv[2] : "other");
process.on("exit", () => cache.save());
cache.load(builtFile("cli-main.cjs"));
