import { join } from "node:path";
import { expect } from "vitest";
import { GnnaProcess } from "../support/gnna-process.ts";
import { resultsIn, saveStudy, writeNetwork } from "../support/study-files.ts";

/** Digits that NATS would take for a number, and what its parser, a URL or a shell would act on. */
export const AWKWARD_PASSWORD = `4e2f #a,b;"c'\\n$HOME/@:%zz{é}`;

/** Submits a study as the manual says. The function that comes back awaits its end and checks its results. */
export async function submitStudy(folder, address, password) {
  const env = { GNNA_NATS_URL: `nats://${address}`, GNNA_NATS_USER: "gnna", GNNA_NATS_PASSWORD: password };
  const gnna = (...args) => new GnnaProcess(args, { env }).succeeds();
  const file = saveStudy(folder, {
    networks: [writeNetwork(folder, 200)],
    models: [{ model: "dismantling" }],
    methods: ["gnna", "degree"],
    budgets: ["5%", "10%"],
    iterations: 50,
    trials: 2,
  });
  const id = (await gnna("submit", file)).trim();

  return async function endsAsALocalRun() {
    const [local, fetched] = [join(folder, "local"), join(folder, "fetched")];
    await Promise.all([gnna("status", id, "--watch"), gnna("sweep", file, "--threads", 1, "--out", local)]);
    await gnna("fetch", id, "--out", fetched);
    expect(resultsIn(fetched)).toHaveProperty(["results.csv"]);
    expect(resultsIn(fetched)).toEqual(resultsIn(local));
  };
}
