// The whole library asks for Node's crypto, which some bundlers cannot leave out.
import alea from "seedrandom/lib/alea.js";
import { log } from "./portable-math.ts";

/** Draws uniformly from [0, 1). */
export type Random = () => number;

/** A stream that depends only on its labels, such as ("walk", seed, trial, step). */
export function randomStream(...labels: (string | number)[]): Random {
  return alea(labels.join("/"));
}

/** One standard normal draw, by Marsaglia's polar method. */
export function gaussian(random: Random): number {
  for (;;) {
    const x = 2 * random() - 1;
    const y = 2 * random() - 1;
    const radius = x * x + y * y;
    if (radius > 0 && radius < 1) return x * Math.sqrt((-2 * log(radius)) / radius);
  }
}
