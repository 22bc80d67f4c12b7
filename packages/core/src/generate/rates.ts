// Per-node rates as Jhun draws them: uniform between 0 and an upper bound.
import type { Network } from "../network/network.ts";
import { randomStream } from "../numeric/random.ts";
import { rounded } from "./generated-network.ts";

/** The upper bounds. A rate without one is not drawn. */
export interface RateSettings {
  readonly beta?: number;
  readonly mu?: number;
  readonly seed: number;
}

/** A node's rates depend on the seed and its own id alone, so not on the order or number of other nodes. */
export function drawRates(ids: readonly string[], settings: RateSettings): Map<string, Float64Array> {
  const columns = new Map<string, Float64Array>();
  for (const name of ["beta", "mu"] as const) {
    const bound = settings[name];
    if (bound === undefined) continue;
    // 1 − u is never 0, which mu must not be.
    const draw = (id: string) => rounded(bound * (1 - randomStream(id, settings.seed, name)()));
    columns.set(name, Float64Array.from(ids, draw));
  }
  return columns;
}

/** The network with drawn rates in place of any columns of the same names. */
export function withDrawnRates(network: Network, settings: RateSettings): Network {
  const drawn = drawRates(network.ids, settings);
  return {
    ...network,
    columns: new Map([...network.columns, ...drawn]),
    textColumns: new Map([...network.textColumns].filter(([name]) => !drawn.has(name))),
  };
}
