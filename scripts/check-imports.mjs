// Fails when an import points the wrong way between packages, or when files or folders import each other in a
// cycle. Imports of types count too.
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";

const MAY_IMPORT = {
  core: [],
  formats: ["core"],
  report: ["core"],
  api: ["core", "formats", "report"],
  protocol: ["core"],
  coordinator: ["core", "protocol"],
  worker: ["core", "protocol"],
  cli: ["api", "core", "formats", "report", "protocol", "coordinator", "worker"],
};
const PURE = ["core", "formats", "report", "api"];
/** Libraries that need Node. Those for CSV have a build for browsers, behind #csv-parse and #csv-stringify. */
const NEED_NODE = /^(piscina|pino|prom-client|csv-parse|csv-stringify|read-excel-file(?!\/universal))/;
/** All that a package's platform/node.ts may take: no threads, disk or network. */
const FOR_SPEED = /^node:(buffer|crypto|events|zlib)$/;

// A front end plans, scores and runs studies through api. It may take types, InputError and wording from what is behind.
const BEHIND_API = ["core", "formats", "report"];
const OPEN_TO_ALL = /\/(input-error|message|spelling|wording|numbers)\.ts$/;
/** These of cli go past api: help from the schemas, text for a terminal, the cluster, and commands that find no plan. */
const PAST_API =
  /^packages\/cli\/src\/(commands\/|flags\/|terminal\/|cluster\/|dashboard\/|files\/load-file|actions\/(inspect|export|generate|fetch|worker))/;

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

function faultOf(owner, file, specifier, isType) {
  if (specifier.includes("platform/")) return "only #platform may choose a platform";
  if (specifier.startsWith(".")) {
    const [top, target] = posix.join(posix.dirname(file), specifier).split("/");
    return top === "packages" && target !== owner ? "reaches into another package by path" : undefined;
  }
  const target = specifier.match(/^@gnna\/(\w+)/)?.[1];
  if (target && !MAY_IMPORT[owner].includes(target)) return `${owner} may not depend on ${target}`;
  if (
    owner === "cli" &&
    BEHIND_API.includes(target) &&
    !(isType || OPEN_TO_ALL.test(specifier) || PAST_API.test(file))
  )
    return "a front end goes through api";
  if (owner === "api" && specifier.startsWith("node:")) return "api runs without Node";
  if (specifier === "nats" && owner !== "protocol") return "the NATS client stays behind protocol";
  const needsNode = isBuiltin(specifier) || NEED_NODE.test(specifier);
  const isExcused = file.endsWith("/platform/node.ts") && FOR_SPEED.test(specifier);
  if (PURE.includes(owner) && needsNode && !isExcused) return `${owner} must run without Node`;
}

/** The two files or folders, side by side in one folder, that hold these two files. */
function siblingsAbove(from, to) {
  const [a, b] = [from.split("/"), to.split("/")];
  const depth = a.findIndex((name, at) => name !== b[at]);
  return [a, b].map((parts) => parts.slice(0, depth + 1).join("/"));
}

/** A cycle of files is also one of the siblings above them, so this one graph shows both kinds. */
const imports = new Map();
for (const owner of readdirSync("packages")) {
  const folder = `packages/${owner}/src`;
  for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
    const file = `${folder}/${name.replaceAll("\\", "/")}`;
    for (const [, type, specifier] of readFileSync(file, "utf8").matchAll(
      /((?:import|export) type [^;"]*?)?(?:from |import\(|import )"([^"]+)"/g,
    )) {
      const fault = faultOf(owner, file, specifier, type !== undefined);
      if (fault) fail(`${file} imports ${specifier}: ${fault}`);
      if (!specifier.startsWith(".")) continue;
      // Kernels leave out the ending.
      const target = posix.join(posix.dirname(file), specifier).replace(/(\.ts)?$/, ".ts");
      const [from, to] = siblingsAbove(file, target);
      imports.set(from, (imports.get(from) ?? new Set()).add(to));
    }
  }
}

const visited = new Set();
function visit(node, path) {
  if (path.includes(node)) fail(`Import cycle: ${[...path.slice(path.indexOf(node)), node].join(" → ")}`);
  if (visited.has(node)) return;
  visited.add(node);
  for (const next of imports.get(node) ?? []) visit(next, [...path, node]);
}
for (const node of imports.keys()) visit(node, []);
