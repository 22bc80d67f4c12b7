// Fails when an import points the wrong way: cli → coordinator, worker → protocol → core.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

const MAY_IMPORT = {
  core: [],
  protocol: ["core"],
  coordinator: ["core", "protocol"],
  worker: ["core", "protocol"],
  cli: ["core", "protocol", "coordinator", "worker"],
};
const KEPT_OUT_OF_CORE = /^(node:(fs|net|http|child_process|worker_threads)|piscina)/;

function faultOf(owner, file, specifier) {
  if (specifier.startsWith(".")) {
    const target = relative("packages", join(dirname(file), specifier)).split(sep)[0];
    return target !== owner && target !== ".." ? "reaches into another package by path" : undefined;
  }
  const target = specifier.match(/^@gnna\/(\w+)/)?.[1];
  if (target && !MAY_IMPORT[owner].includes(target)) return `${owner} may not depend on ${target}`;
  if (specifier === "nats" && owner !== "protocol") return "the NATS client stays behind protocol";
  if (owner === "core" && KEPT_OUT_OF_CORE.test(specifier)) return "core has no threads, disk or network";
}

for (const owner of Object.keys(MAY_IMPORT)) {
  const folder = join("packages", owner, "src");
  for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
    const file = join(folder, name);
    for (const [, specifier] of readFileSync(file, "utf8").matchAll(/(?:from |import\(|import )"([^"]+)"/g)) {
      const fault = faultOf(owner, file, specifier);
      if (fault === undefined) continue;
      console.error(`${file} imports ${specifier}: ${fault}`);
      process.exitCode = 1;
    }
  }
}
