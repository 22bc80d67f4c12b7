import type { Problem } from "../../problem/problem.ts";
import { ratesOf } from "./rates.ts";

/** The kernels hold beta × infected and divide by beta, so it may not be 0. */
const LEAST_BETA = 1e-15;

/** The inputs of kernels/lib/rates.ts. */
export function rateInputs(problem: Problem) {
  const { immune, efficacy } = problem;
  const { beta, mu } = ratesOf(problem);
  const plainFactor = new Float32Array(immune).map((flag) => 1 - flag);
  return {
    plainFactor,
    dosedFactor: plainFactor.map((factor, node) => factor * (1 - efficacy[node])),
    beta: new Float32Array(beta).map((rate) => Math.max(rate, LEAST_BETA)),
    mu: new Float32Array(mu),
  };
}
