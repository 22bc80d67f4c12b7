/** A copy with twice the room. Memory that is never written costs nothing. */
export function doubled<Values extends Uint8Array | Int32Array | Float64Array>(array: Values): Values {
  const larger = new (array.constructor as new (length: number) => Values)(2 * array.length);
  larger.set(array);
  return larger;
}
