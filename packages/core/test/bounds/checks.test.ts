import sisCode from "@gnna/core/models/mean-field/sis/generated/exact.ts";
import { each, Kernel, LATER, plus, zeros } from "@gnna/core/wasm/kernel.ts";
import { expect, test } from "vitest";
import { checkedKernel } from "./checked-build.mjs";

/** For each kind of access: its bytes, and a statement that makes it at the address `at`. */
const ACCESSES = {
  loadByte: [1, "load<u8>(at)"],
  storeShort: [2, "store<u16>(at, 1)"],
  loadWithOffset: [4, "load<i32>(at - 8, 8)"],
  storeDouble: [8, "store<f64>(at, 1)"],
  loadVector: [16, "v128.load(at)"],
  storeVector: [16, "v128.store(at, i32x4.splat(1))"],
  loadSplat: [4, "v128.load32_splat(at)"],
  loadWidened: [8, "v128.load16x4_u(at)"],
  loadLane: [2, "v128.load16_lane(at, i32x4.splat(1), 3)"],
  storeLane: [8, "v128.store64_lane(at, i32x4.splat(1), 1)"],
  fill: [70, "memory.fill(at, 1, 70)"],
  copyFrom: [70, "memory.copy(other, at, 70)"],
  copyTo: [70, "memory.copy(at, other, 70)"],
};
const SOURCE = `
export const table = memory.data(100, 4);
export const nextTable = memory.data(128, 4);
export let array: usize = 0;
export let other: usize = 0;
export let spare: Optional<usize> = 0;
export let calls: State<i32> = 0;
${Object.entries(ACCESSES)
  .map(([name, [, statement]]) => `export function ${name}(at: usize): void { ${statement}; }`)
  .join("\n")}`;
const code = await checkedKernel("probe.ts", (path) => (path === "probe.ts" ? SOURCE : null));
const INPUTS = { array: zeros(100), other: zeros(128), spare: null };

test.each(Object.entries(ACCESSES))("%s traps one byte outside an array", (name, [bytes]) => {
  const kernel = new Kernel(code, INPUTS);
  const access = kernel.call[name];
  for (const [array, size] of Object.entries({ array: 100, other: 128, table: 100, nextTable: 128 })) {
    const start = kernel.get(array);
    access(start);
    access(plus(start, size - bytes));
    expect(() => access(plus(start, size - bytes + 1))).toThrow("unreachable");
    expect(() => access(plus(start, -1))).toThrow("unreachable");
  }
  expect(() => access(plus(kernel.get("spare"), 8))).toThrow("unreachable");
});

test("a real kernel traps when an array lacks one element", () => {
  const sweepWith = (pressures) => {
    const kernel = new Kernel(sisCode, {
      offsets: Int32Array.of(0, 1, 2),
      neighbors: Int32Array.of(1, 0),
      ...each(["beta", "mu", "susceptibility", "infected"], Float64Array.of(0.5, 0.5)),
      pressure: zeros(8 * pressures),
      unsettled: zeros(12),
    });
    kernel.call.sweep(kernel.copy(Int32Array.of(0, 1)), 2, 1);
  };
  sweepWith(2);
  expect(() => sweepWith(1)).toThrow("unreachable");
});

test("an input that is forgotten, misspelt or wrongly off is an error before any call", () => {
  const { array, ...others } = INPUTS;
  expect(() => new Kernel(code, others).call).toThrow("probe lacks array.");
  expect(() => new Kernel(code, { ...others, aray: array })).toThrow("probe has no variable aray.");
  expect(() => new Kernel(code, { ...INPUTS, array: null })).toThrow("probe needs a value for array.");
  expect(() => new Kernel(code, { ...INPUTS, spare: undefined })).toThrow("probe needs a value for spare.");
  const kernel = new Kernel(code, { ...INPUTS, spare: LATER });
  expect(() => kernel.call).toThrow("probe lacks spare.");
  kernel.set({ spare: null });
  kernel.call.loadByte(kernel.get("array"));
});

test("the host cannot write beyond an array, or to one that is off", () => {
  const kernel = new Kernel(code, INPUTS);
  kernel.write("array", new Int32Array(25));
  expect(() => kernel.write("array", new Int32Array(26))).toThrow("no room");
  expect(() => kernel.write("spare", new Int32Array(1))).toThrow("no room");
});
