// Collects what a node's neighbours send. Here `neighbors` holds the addresses of their quads in `sent`.
import { cutLanes, edgeOfSlot, neighbors, offsets } from "../../../../../walk/kernels/lib/planned-network";
import { intAt } from "../../../../../wasm/kernels/lib/arrays";
import { either } from "../../../kernels/lib/rates";
import { among } from "./four-plans";

/** A quad for each node. */
export let sent: usize = 0;

/** The sum of the neighbours' hazards. */
export function hazardTo(node: i32): v128 {
  return inline.always(gather(node, f32x4.splat(0), true));
}

/** The chance that any neighbour infects the node. */
export function exposureOf(node: i32, one: v128): v128 {
  return inline.always(gather(node, one, false));
}

/** Neighbours go in fours, so that few operations wait for the one before. */
function gather(node: i32, one: v128, adds: bool): v128 {
  let at = neighbors + ((<usize>intAt(offsets, node)) << 2);
  const end = neighbors + ((<usize>intAt(offsets, node + 1)) << 2);
  let all = f32x4.splat(0);
  for (; edgeOfSlot && at < end; at += 4) {
    const cut = inline.always(among(cutLanes(<i32>((at - neighbors) >> 2))));
    all = inline.always(join(all, v128.andnot(v128.load(load<u32>(at)), cut), one, adds));
  }
  for (; at + 12 < end; at += 16) {
    const first = inline.always(join(v128.load(load<u32>(at)), v128.load(load<u32>(at, 4)), one, adds));
    const second = inline.always(join(v128.load(load<u32>(at, 8)), v128.load(load<u32>(at, 12)), one, adds));
    all = inline.always(join(all, inline.always(join(first, second, one, adds)), one, adds));
  }
  for (; at < end; at += 4) all = inline.always(join(all, v128.load(load<u32>(at)), one, adds));
  return all;
}

function join(a: v128, b: v128, one: v128, adds: bool): v128 {
  return adds ? f32x4.add(a, b) : inline.always(either(a, b, one));
}
