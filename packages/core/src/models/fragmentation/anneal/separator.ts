// The host's side of kernels/separator.ts, which has the annealing moves for a node plan.
import { perProblem } from "../../../problem/per-problem.ts";
import { EMPTY_PLAN, type Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { remainderOf } from "../../../problem/remainder.ts";
import { each, Kernel, LATER, zeros } from "../../../wasm/kernel.ts";
import type { AnnealingParameters, AnnealingState } from "./annealing-state.ts";
import code, { type Boundary } from "./generated/separator.ts";
import { localLayout } from "./local-layout.ts";
import { OUT } from "./parts.ts";
import { EXPONENTIAL, type Xorshift } from "./xorshift.ts";

const workspaceFor = perProblem((problem) => {
  const layout = localLayout(remainderOf(problem, EMPTY_PLAN));
  const { nodeCount, offsets, neighbors, placeOf, nodeAt } = layout;
  const allowed = Uint8Array.from(nodeAt, (node) => problem.allowed[node]);
  // There is a place before the first, for part OUT. There is one after the last too, since a returning node
  // leaves the plan only after those that it evicts have come in.
  const perNode = (bytes: number) => zeros(bytes * (nodeCount + 1), bytes);
  const kernel = new Kernel(code, {
    nodeCount,
    offsets,
    neighbors,
    allowed,
    allAllowed: !allowed.includes(0),
    roots: placeOf,
    quantiles: EXPONENTIAL,
    ...each(["removed", "record", "partOf", "sizes", "spare", "linksTo", "contacts", "stack"], perNode(4)),
    ...each(["nodeAt", "parentAt", "lowAt", "starts", "positionOf", "subtreeSizes", "lostSizes"], perNode(4)),
    ...each(["path", "lostPenalties", "evictionCosts"], perNode(8)),
    skips: perNode(1),
    ...each(["count", "costs", "randomState"], LATER),
  });
  // Returns get about as much time as finding the components and removing nodes take.
  const returnWork = 2 * nodeCount + (neighbors.length >> 1);
  return { kernel, placeOf, nodeAt, costsAddress: kernel.allocate(8 * nodeCount), returnWork };
});

/** A problem has one kernel, so a new Separator ends the one before. */
export class Separator implements AnnealingState {
  spent = 0;
  pairs = 0;
  private readonly kernel: Kernel<Boundary>;
  private readonly nodeAt: Int32Array;
  private readonly returnWork: number;

  /** The nodes of `gone` are out of the network at no cost, and in no plan. */
  constructor(problem: Problem, plan: Plan, costs: Float64Array | undefined, random: Xorshift, gone: Plan) {
    const { immune } = problem;
    const { kernel, placeOf, nodeAt, costsAddress, returnWork } = workspaceFor(problem);
    this.kernel = kernel;
    this.nodeAt = nodeAt;
    this.returnWork = returnWork;

    const partOf = kernel.view(Int32Array, "partOf", immune.length);
    for (let node = 0; node < immune.length; node++) partOf[placeOf[node]] = immune[node] ? OUT : 0;
    for (const node of plan) partOf[placeOf[node]] = OUT;
    for (const node of gone) partOf[placeOf[node]] = OUT;
    kernel.view(Uint8Array, "skips", immune.length).fill(0);
    const places = plan.map((node) => placeOf[node]);
    kernel.write("removed", places);
    const costsByPlace = costs?.map((_, place) => costs[nodeAt[place]]);
    if (costsByPlace) kernel.write(costsAddress, costsByPlace);
    kernel.set({ count: plan.length, costs: costs ? costsAddress : null, randomState: random.state[0] });
    this.watchFor(-1, -1, "pairs");
  }

  plan(): Plan {
    return this.sorted("removed", this.kernel.get("count"));
  }

  findComponents(): number {
    const largest = this.kernel.call.findComponents();
    this.spent = this.kernel.get("spent");
    this.pairs = this.kernel.get("connectedPairs");
    return largest;
  }

  move({ temperature, cap, stiffness, countsPairs, spring, budget }: AnnealingParameters): void {
    this.kernel.call.setParameters(temperature, cap, stiffness, countsPairs, spring, budget);
    this.kernel.call.move(this.returnWork);
  }

  watchFor(mostSpent: number, mostPairs: number, minimise: "cost" | "pairs"): void {
    this.kernel.call.watchFor(mostSpent, mostPairs, minimise === "cost");
  }

  record(): Plan | undefined {
    const count = this.kernel.get("recordCount");
    return count < 0 ? undefined : this.sorted("record", count);
  }

  private sorted(array: "removed" | "record", count: number): Plan {
    return this.kernel
      .view(Int32Array, array, count)
      .map((place) => this.nodeAt[place])
      .sort();
  }
}
