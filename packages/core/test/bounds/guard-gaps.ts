// Tells a checked kernel of each array, and leaves a gap before it for an overrun to land in.
import { Kernel } from "@gnna/core/wasm/kernel.ts";

const GAP_BYTES = 4096;
const { allocate } = Kernel.prototype;

Kernel.prototype.allocate = function (bytes, before = 0) {
  allocate.call(this, GAP_BYTES);
  const address = allocate.call(this, bytes, before);
  this.exports.admit(address - before, before + bytes);
  return address;
};
