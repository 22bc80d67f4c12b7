// Contacts that were not recorded, but are likely on other days. See smoothed-network.ts.
import { doubleAt, intAt } from "../../../../wasm/kernels/lib/arrays";
import { contacts, firstAbove, nodeCount, offsets } from "./contacts";
import { uniform } from "./draws";

/** The chance that a recorded link is kept. */
export let keptShare: Optional<f64> = 0;
/** Three f64 for each node: its mean number of further links in a day, the most in all, and the share of them that are random. */
export let furtherLinks: Optional<usize> = 0;
/** An f64 for each contact: the sum of T over its node's contacts up to this one. */
export let chanceSums: Optional<usize> = 0;

/** A random node, by its number of contacts, or else a contact's contact. */
export function drawFurtherTarget(node: i32): i32 {
  if (uniform() < doubleAt(furtherLinks, 3 * node + 2))
    return intAt(contacts, 2 * <i32>(uniform() * intAt(offsets, nodeCount)));
  return drawContact(drawContact(node));
}

/** By T. A node that infects nobody stands for itself. */
function drawContact(node: i32): i32 {
  const first = intAt(offsets, node);
  const end = intAt(offsets, node + 1);
  if (first === end) return node;
  return intAt(
    contacts,
    2 * inline.always(firstAbove(chanceSums, first, end, uniform() * doubleAt(chanceSums, end - 1))),
  );
}
