// Errors and notices have a code and facts, and each front end spells their options in its own way.

import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { message, option, optionValues } from "@gnna/core/message.ts";
import { noticesIn, spell } from "@gnna/core/spelling.ts";
import ts from "typescript";
import { expect, test } from "vitest";
import { InputError, loadNetwork, optimize } from "../dist/index.js";
import { gnna, gnnaJson, ROOT, scratchFolders } from "./support/command.ts";

const cwd = scratchFolders()();
const write = (name, text) => writeFileSync(join(cwd, name), text);
write("town.csv", "source,target,weight\na,b,1\nb,c,2\nc,c,1\n");
write("unclear.csv", "giver,taker\nAnn,Bob\nBob,Cy\nCy,Ann\n");

async function failure(args) {
  const { status, stdout, stderr } = await gnna([...args, "--json"], { cwd });
  const { error } = JSON.parse(stdout);
  expect(stderr).toContain(`error: ${error.message}\n`);
  return { status, ...error };
}

function dryRun(network) {
  write("study.json", JSON.stringify({ networks: [network], models: "dismantling", budgets: 1 }));
  return ["sweep", "study.json", "--dry-run"];
}

test.each([
  [option("idColumn"), "--id-column", "idColumn:", "idColumn"],
  [option("header", false), "--no-header", "header: false", "header: false"],
  [option("columns", ["2", "3"]), "--columns 2,3", "columns: [2, 3]", 'columns: ["2","3"]'],
  [option("budget", "5%"), "--budget 5%", "budgets: 5%", 'budget: "5%"'],
  [option("replicas"), "--sis-replicas", "replicas:", "replicas"],
  [option("natsReplicas"), "--replicas", "natsReplicas:", "nats.replicas"],
  [
    optionValues({ beta: 1, header: true }),
    "--beta 1 --header",
    "beta: 1, header: true",
    "beta: 1, header: true",
  ],
])("an option has three spellings: %#", (words, ...texts) => {
  expect(["flags", "keys", "options"].map((spelling) => spell(words, spelling))).toEqual(texts);
});

test("one refusal has one code, and its options as the front end has them", async () => {
  const same = { code: "ambiguous-header", options: ["header"] };
  const remedies = [
    { options: { header: true }, nodes: 3 },
    { options: { header: false }, nodes: 5 },
  ];
  expect(await failure(["inspect", "unclear.csv"])).toMatchObject({
    ...same,
    status: 2,
    message: expect.stringMatching(/^unclear.csv: Line 1 .* Say --header if .*, or --no-header if/),
    facts: { file: "unclear.csv", line: 1, remedies },
  });
  expect(await failure(dryRun("unclear.csv"))).toMatchObject({
    ...same,
    message: expect.stringMatching(
      /^study.json, network unclear: .* Say header: true if .*, or header: false if/,
    ),
    facts: { study: "study.json", network: "unclear", line: 1, remedies },
  });
  const error = await loadNetwork(join(cwd, "unclear.csv")).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ ...same, facts: { line: 1, remedies } });
  expect(error.message).toMatch(/Say header: true if .*, or header: false if/);
});

test("so has a notice, which stays in a result", async () => {
  const notice = (spelt) => ({
    code: "weights-ignored",
    message: expect.stringContaining(`say ${spelt}`),
    facts: expect.objectContaining({ count: 3 }),
    options: ["edgeWeight"],
  });
  const network = await loadNetwork(join(cwd, "town.csv"));
  const settings = { model: "dismantling", budget: 1, method: "degree", threads: 1 };
  const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]);
  for (const [output, spelt] of [
    [await gnnaJson(["inspect", "town.csv"], { cwd }), "--edge-weight weight"],
    [await gnnaJson(["optimize", "town.csv", ...flags], { cwd }), "--edge-weight weight"],
    [await gnnaJson(dryRun("town.csv"), { cwd }), "edgeWeight: weight"],
    [network, 'edgeWeight: "weight"'],
    [await optimize(network, settings), 'edgeWeight: "weight"'],
  ]) {
    expect(output.codedNotices).toContainEqual(notice(spelt));
    expect(output.codedNotices.map(({ message }) => message)).toEqual(output.notices);
  }
});

test("a user's text that looks like a flag is left as it is", async () => {
  const { message } = await failure(dryRun({ file: "town.csv", edgeWeight: "my --header" }));
  expect(message).toContain('There is no column named "my --header"');
});

test("--json also has refusals of the command line itself, and failures", async () => {
  expect(await failure(["inspect", "town.csv", "--colour"])).toMatchObject({
    status: 2,
    code: "unknown-option",
  });
  const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(server, "listening");
  const failed = await failure(["status", "--nats", `nats://127.0.0.1:${server.address().port}`]).finally(
    () => server.close(),
  );
  expect(failed).toMatchObject({ status: 1, code: "failure" });
});

test("a bad value names its option", async () => {
  const network = await loadNetwork(join(cwd, "town.csv"));
  await expect(optimize(network, { model: "sis", budget: 1, beta: 2 })).rejects.toMatchObject({
    code: "bad-option",
    options: ["beta"],
  });
});

test("plain text still makes an InputError, and a stored notice without a code still opens", () => {
  expect(new InputError("No.")).toMatchObject({ name: "InputError", message: "No.", code: "bad-input" });
  expect(noticesIn({ notices: ["Old."] })).toEqual([message`[other] Old.`]);
});

test("every message has a code, and no text below the front ends names a flag", () => {
  const faults = [];
  let messages = 0;
  for (const owner of readdirSync(join(ROOT, "packages"))) {
    const folder = join(ROOT, "packages", owner, "src");
    for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
      const isPortable = ["core", "formats", "api"].includes(owner) && !/spelling\.ts$|generated/.test(name);
      const visit = (node) => {
        const refuse = () => faults.push(`${owner}/${name}: ${node.getText()}`);
        const isText = (each) => ts.isStringLiteralLike(each) || ts.isTemplateExpression(each);
        if (ts.isTaggedTemplateExpression(node) && /^(message|refusal)$/.test(node.tag.getText())) {
          messages++;
          if (!/^`\[[a-z][a-z0-9]*(-[a-z0-9]+)*\] /.test(node.template.getText())) refuse();
        }
        if (
          ts.isNewExpression(node) &&
          node.expression.getText() === "InputError" &&
          isText(node.arguments[0])
        )
          refuse();
        const isPiece = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
        if (isPortable && isPiece && /(^|[\s("])--([a-z]|$)/.test(node.text)) refuse();
        ts.forEachChild(node, visit);
      };
      visit(
        ts.createSourceFile(name, readFileSync(join(folder, name), "utf8"), ts.ScriptTarget.Latest, true),
      );
    }
  }
  expect(faults).toEqual([]);
  expect(messages).toBeGreaterThan(300);
});
