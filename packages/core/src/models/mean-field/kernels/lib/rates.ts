// The rates of both mean fields, as the screens see them: a float32 for each node.

export let beta: usize = 0;
export let mu: usize = 0;
/** The factor on a node's chances of infection without a dose (0 if immune, or else 1) and with one. */
export let plainFactor: usize = 0;
export let dosedFactor: usize = 0;

/** `dosed` has all ones in the lanes that vaccinate the node. */
export function susceptibility(node: i32, dosed: v128): v128 {
  const at = (<usize>node) << 2;
  return v128.bitselect(v128.load32_splat(dosedFactor + at), v128.load32_splat(plainFactor + at), dosed);
}

/** 1 − (1 − chance)(1 − x), in a form that keeps its precision when both are tiny. */
export function either(chance: v128, x: v128, one: v128): v128 {
  return f32x4.add(f32x4.mul(chance, f32x4.sub(one, x)), x);
}
