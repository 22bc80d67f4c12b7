// Random outbreaks: their links (links.ts), the harm that they do under many plans (flood.ts), and the effect
// that each item has on that harm (effects.ts). run-links.ts and run-flood.ts do the first two for 128 outbreaks at once.

export * from "./lib/chance-tables";
export * from "./lib/contacts";
export * from "./lib/dominators";
export * from "./lib/effects";
export * from "./lib/flood";
export * from "./lib/links";
export * from "./lib/run-flood";
export * from "./lib/run-links";
export * from "./lib/smoothing";
