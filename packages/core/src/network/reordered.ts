/** Fills `into` with the values at the places that `order` lists. */
export function reordered<T, Into extends { [at: number]: T }>(
  values: ArrayLike<T>,
  order: Int32Array,
  into: Into,
): Into {
  for (let at = 0; at < order.length; at++) into[at] = values[order[at]];
  return into;
}
