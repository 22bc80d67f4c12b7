// The effect that each item has on the harm of random outbreaks.
export { addEffects, totalHarm } from "./lib/effects";
