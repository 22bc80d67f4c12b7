// Node and browsers have their own code for a few functions. Both must give the same bytes and hashes.
import { gzipSync } from "node:zlib";
import { packDataset, unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import * as browserCore from "@gnna/core/platform/browser.ts";
import * as nodeCore from "@gnna/core/platform/node.ts";
import * as browser from "@gnna/formats/platform/browser.ts";
import * as node from "@gnna/formats/platform/node.ts";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { networkOf, randomEdges } from "./support/graphs.ts";

const unit = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom("\ufeff", "\ud800", "\udc00", "é", "\x80"),
);
const text = fc.array(unit).map((parts) => parts.join(""));
/** Text, noise, and text that is cut in the middle of a character. None starts at the start of its buffer. */
const bytes = fc
  .tuple(
    fc.oneof(
      fc.uint8Array(),
      text.map((string) => Buffer.from(string)),
    ),
    fc.nat(2),
  )
  .map(([all, cut]) => Uint8Array.of(0, ...all).subarray(1, all.length + 1 - cut));

test("the platforms have the same functions", () => {
  expect(Object.keys(browser).sort()).toEqual(Object.keys(node).sort());
  expect(Object.keys(browserCore).sort()).toEqual(Object.keys(nodeCore).sort());
});

test("they hash, encode and decode alike", () => {
  fc.assert(
    fc.property(
      text,
      bytes,
      fc.nat(9),
      fc.option(fc.nat(40), { nil: undefined }),
      (string, data, start, end) => {
        for (const input of [string, data]) expect(browserCore.sha256(input)).toBe(nodeCore.sha256(input));
        expect([...browser.bytesOf(string)]).toEqual([...node.bytesOf(string)]);
        expect(browser.isUtf8(data)).toBe(node.isUtf8(data));
        const decoded = ({ utf8, latin1 }) =>
          [utf8, latin1].flatMap((decode) => [decode(data), decode(data, start, end)]);
        expect(decoded(browser)).toEqual(decoded(node));
      },
    ),
    { numRuns: 500 },
  );
});

describe.each(Object.entries({ node, browser }))("the %s platform", (_, { gunzip, isUtf8, latin1, utf8 }) => {
  const long = "1 2\né€ 3\n".repeat(20_000);
  const plain = Buffer.from(long);
  const packed = gzipSync(plain);

  test("reads text of many chunks", () => {
    expect([isUtf8(plain), isUtf8(plain.subarray(0, -4))]).toEqual([true, false]);
    expect(latin1(plain)).toBe(plain.toString("latin1"));
  });

  test("unpacks every member of a gzip file, up to a limit", () => {
    expect(utf8(gunzip(Buffer.concat([packed, gzipSync("end"), Buffer.alloc(9)]), 1e6))).toBe(`${long}end`);
    expect(gunzip(packed, plain.length)).toHaveLength(plain.length);
    expect(gunzip(packed, plain.length - 1)).toBeUndefined();
  });

  test("refuses gzip data that is cut short, or fails its checksum", () => {
    for (const end of [5, 100, -1]) expect(() => gunzip(packed.subarray(0, end), 1e6)).toThrow();
    expect(() => gunzip(packed.with(-8, packed.at(-8) ^ 1), 1e6)).toThrow("incorrect data check");
  });
});

test("a network packs to the same bytes without shared memory", () => {
  const network = networkOf(30, randomEdges(30, 60, 1));
  const shared = packDataset(network);
  vi.stubGlobal("SharedArrayBuffer", undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  const own = packDataset(network);
  expect(own.buffer).toBeInstanceOf(ArrayBuffer);
  expect(browserCore.sha256(own)).toBe(nodeCore.sha256(shared));
  expect(unpackDataset(own).graph).toEqual(network.graph);
});
