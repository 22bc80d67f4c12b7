// What `npm start` shows after set-up: generates a town, runs examples/demo.yaml on it, and names the report.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function gnna(command) {
  console.log(`\n$ gnna ${command}`);
  const { status } = spawnSync(process.execPath, ["dist/cli.js", ...command.split(" ")], {
    cwd: root,
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}

mkdirSync(`${root}/gnna-demo`, { recursive: true });
copyFileSync(`${root}/examples/demo.yaml`, `${root}/gnna-demo/study.yaml`);
gnna("generate contact --size 3000 --out gnna-demo/town --force");
gnna("sweep gnna-demo/study.yaml --out gnna-demo --force");
console.log(`\nOpen the report in a browser: ${new URL("../gnna-demo/report.html", import.meta.url)}`);
