// The canonical order of nodes: by falling degree, then by id. Shorter ids come first, which puts whole
// numbers in numeric order. Counting sorts keep the usual case, numbers for ids, linear in time.

const DIGIT_BITS = 10;
const MOST_DIGITS = 9;
const ZERO = 48;

export function canonicalOrder(ids: readonly string[], degrees: Int32Array): Int32Array {
  let highest = 0;
  for (let node = 0; node < degrees.length; node++) highest = Math.max(highest, degrees[node]);
  return sortedByKey(orderOfIds(ids), (node) => highest - degrees[node], highest + 1);
}

function orderOfIds(ids: readonly string[]): Int32Array {
  const values = numericValues(ids);
  if (!values) {
    const compare = (a: number, b: number) => ids[a].length - ids[b].length || (ids[a] < ids[b] ? -1 : 1);
    return Int32Array.from(ids.map((_, node) => node).sort(compare));
  }
  let order: Int32Array = new Int32Array(ids.length);
  for (let node = 0; node < ids.length; node++) order[node] = node;
  for (let shift = 0; shift < 3 * DIGIT_BITS; shift += DIGIT_BITS) {
    order = sortedByKey(order, (node) => (values[node] >> shift) & ((1 << DIGIT_BITS) - 1), 1 << DIGIT_BITS);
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

/** A stable sort on keys from 0 to range - 1. */
function sortedByKey(nodes: Int32Array, keyOf: (node: number) => number, range: number): Int32Array {
  const keys = new Int32Array(nodes.length);
  const next = new Int32Array(range + 1);
  for (let at = 0; at < nodes.length; at++) {
    keys[at] = keyOf(nodes[at]);
    next[keys[at] + 1]++;
  }
  for (let key = 0; key < range; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(nodes.length);
  for (let at = 0; at < nodes.length; at++) sorted[next[keys[at]]++] = nodes[at];
  return sorted;
}
