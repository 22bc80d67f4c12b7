import type { Problem } from "../../problem/problem.ts";
import type { Kernel } from "../../wasm/kernel.ts";
import { ratesOf } from "./rates.ts";

/** The kernels hold beta × infected and divide by beta, so it may not be 0. */
const LEAST_BETA = 1e-15;

/** Lays out what kernels/lib/rates.ts expects. */
export function loadRates(kernel: Kernel<unknown>, problem: Problem): void {
  const { immune, efficacy } = problem;
  const { beta, mu } = ratesOf(problem);
  const plainFactor = new Float32Array(immune).map((flag) => 1 - flag);
  kernel.set({
    plainFactor: kernel.copy(plainFactor),
    dosedFactor: kernel.copy(plainFactor.map((factor, node) => factor * (1 - efficacy[node]))),
    beta: kernel.copy(new Float32Array(beta).map((rate) => Math.max(rate, LEAST_BETA))),
    mu: kernel.copy(new Float32Array(mu)),
  });
}
