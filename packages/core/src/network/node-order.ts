// The canonical order of nodes: by falling degree, then by id. Shorter ids come first, which puts whole
// numbers in numeric order. Counting sorts keep the usual case, numbers for ids, linear in time.
import { sortedByKey } from "./sort-rows.ts";

const DIGIT_BITS = 15;
const MOST_DIGITS = 9;
const ZERO = 48;

export function canonicalOrder(ids: readonly string[], degrees: Int32Array): Int32Array {
  let highest = 0;
  for (let node = 0; node < degrees.length; node++) highest = Math.max(highest, degrees[node]);
  const keys = new Int32Array(degrees.length);
  for (let node = 0; node < keys.length; node++) keys[node] = highest - degrees[node];
  return sortedByKey(orderOfIds(ids), keys, highest + 1);
}

function orderOfIds(ids: readonly string[]): Int32Array {
  const values = numericValues(ids);
  if (!values) {
    const compare = (a: number, b: number) => ids[a].length - ids[b].length || (ids[a] < ids[b] ? -1 : 1);
    return Int32Array.from(ids.map((_, node) => node).sort(compare));
  }
  let order: Int32Array = new Int32Array(ids.length);
  for (let node = 0; node < ids.length; node++) order[node] = node;
  const digits = new Int32Array(ids.length);
  for (const shift of [0, DIGIT_BITS]) {
    for (let node = 0; node < ids.length; node++)
      digits[node] = (values[node] >> shift) & ((1 << DIGIT_BITS) - 1);
    order = sortedByKey(order, digits, 1 << DIGIT_BITS);
  }
  return order;
}

/** The ids as numbers, if all are plain whole numbers under 10⁹. */
function numericValues(ids: readonly string[]): Int32Array | undefined {
  const values = new Int32Array(ids.length);
  for (let node = 0; node < ids.length; node++) {
    const id = ids[node];
    if (id === "" || id.length > MOST_DIGITS || (id.length > 1 && id.charCodeAt(0) === ZERO)) return;
    for (let at = 0; at < id.length; at++) {
      const digit = id.charCodeAt(at) - ZERO;
      if (digit < 0 || digit > 9) return;
      values[node] = 10 * values[node] + digit;
    }
  }
  return values;
}
