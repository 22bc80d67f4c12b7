// The search for an order with a small area under its curve. It starts from reinsertion. In each generation,
// several children of the best order get new anchors (anchor.ts) and a short sifting (sift.ts). The last
// generations only sift, for longer.
//
// The constants are empirical. docs/orders.md has the results that they give.
import { pow } from "../../../numeric/portable-math.ts";
import { randomStream } from "../../../numeric/random.ts";
import { rememberTask } from "../../../problem/define-task.ts";
import type { RefineSettings } from "../../../problem/goal.ts";
import type { SharedProblem } from "../../../problem/problem.ts";
import type { RunContext } from "../../../run/run-context.ts";
import { roundCost, sizeOf, spreadEffort, TASK_WORK } from "../anneal/effort.ts";
import type { AnchorInput, ScoredOrder } from "./anchor.ts";
import type { OrderGoal } from "./area.ts";
import { anchorTask, reinsertTask, siftTask } from "./tasks.ts";

/** Used in turn. `share` is the least share of the area that comes before the first anchor. */
const STRATEGIES: readonly { origin: AnchorInput["origin"]; share: number; temperature: number }[] = [
  { origin: "everything", share: 0.9, temperature: 0.5 },
  { origin: "edge-cut-cover", share: 0.7, temperature: 0.4 },
  { origin: "order", share: 0.6, temperature: 0.5 },
  { origin: "order", share: 0.9, temperature: 0.3 },
  { origin: "order", share: 0.75, temperature: 0.6 },
  { origin: "edge-cut-cover", share: 0.3, temperature: 0.3 },
  { origin: "order", share: 0.75, temperature: 0.35 },
];
const USUAL_CHILDREN = 2;
const ANCHORING_GENERATIONS = 7;
/** The first temperatures of the long siftings, by generation. Odd children take a tenth. */
const LONG_TEMPERATURES = [0.3, 0.1, 0.01];
const SHORT_TEMPERATURE = 0.02;
const LAST_TEMPERATURE = 3e-4;
/** Each later anchor comes after this share of the area that is left, until too little is. */
const LATER_SHARE = 0.8;
const LATER_ANCHORS = 3;
const NEGLIGIBLE_SHARE = 0.005;
/** The links that one annealing looks at on a network of this size. It grows with the size's square root. */
const USUAL_SIZE = 20_000;
const USUAL_WORK = 1.5e7;
/** Sifting gets so many times that work. */
const SHORT_SIFTING = 2;
const LONG_SIFTING = 10;
/** A sweep gets at least this many times the work of laying out its windows. */
const SWEEP_WORK = 60;

/** All allowed items, of which the first `end` count. `onAdvance` hears of each finished child. */
export async function searchOrder(
  context: RunContext,
  problem: SharedProblem,
  goal: OrderGoal,
  { seed, effort }: RefineSettings,
  onAdvance: (done: number, total: number, best: ScoredOrder) => void,
): Promise<ScoredOrder> {
  const { children, length } = spreadEffort(USUAL_CHILDREN, effort);
  const size = sizeOf(problem);
  // Small networks are solved long before they have had all the work that they could afford.
  const work = length * Math.min(USUAL_WORK * Math.sqrt(size / USUAL_SIZE), 3000 * size);
  const breeder = new Breeder(context, problem, goal, work);
  const generations = ANCHORING_GENERATIONS + LONG_TEMPERATURES.length;
  let best = await rememberTask(context, reinsertTask, problem, { goal });
  let done = 0;

  onAdvance(done, generations * children, best);
  for (let generation = 0; generation < generations && best.area > 0; generation++) {
    const parent = best;
    const born = Array.from({ length: children }, async (_, slot) => {
      const stream = `${seed}/${generation}/${slot}`;
      const temperature = LONG_TEMPERATURES[generation - ANCHORING_GENERATIONS];
      const child = await (temperature === undefined
        ? breeder.anchored(parent, generation * children + slot, stream)
        : breeder.sifted(parent, LONG_SIFTING, slot % 2 ? temperature / 10 : temperature, stream));
      onAdvance(++done, generations * children, child.area < parent.area ? child : parent);
      return child;
    });
    for (const child of await Promise.all(born)) if (child.area < best.area) best = child;
  }
  return best;
}

class Breeder {
  constructor(
    private readonly context: RunContext,
    private readonly problem: SharedProblem,
    private readonly goal: OrderGoal,
    private readonly work: number,
  ) {}

  async anchored(parent: ScoredOrder, turn: number, stream: string): Promise<ScoredOrder> {
    const { context, problem, goal } = this;
    const random = randomStream("order search", stream);
    const rounds = Math.ceil(this.work / sizeOf(problem) / roundCost(problem));
    const { origin, share, temperature } = STRATEGIES[turn % STRATEGIES.length];
    let last = await rememberTask(context, anchorTask, problem, {
      origin,
      order: parent.order,
      goal,
      fixed: 0,
      share: share + (1 - share) * random(),
      keeps: random() < 0.3 ? "cost" : "pairs",
      rounds,
      heat: temperature,
      stream,
    });

    let child: ScoredOrder = last;
    for (let later = 0; later < LATER_ANCHORS && last.areaLeft > NEGLIGIBLE_SHARE * last.area; later++) {
      last = await rememberTask(context, anchorTask, problem, {
        order: last.order,
        goal,
        fixed: last.fixed,
        share: LATER_SHARE,
        keeps: "pairs",
        origin: "order",
        rounds: Math.ceil(rounds / 3),
        heat: 0.4,
        stream: `${stream}/${later}`,
      });
      if (last.area < child.area) child = last;
    }
    return this.sifted(child, SHORT_SIFTING, SHORT_TEMPERATURE, stream);
  }

  /** Cools from `initial` in a chain of tasks, and returns the best order that a task began or ended with. */
  async sifted(start: ScoredOrder, times: number, initial: number, stream: string): Promise<ScoredOrder> {
    const { context, problem, goal } = this;
    const tasks = Math.ceil((times * this.work) / TASK_WORK);
    const work = (times * this.work) / tasks;
    const sweeps = Math.max(3, Math.floor(work / (SWEEP_WORK * sizeOf(problem))));
    const temperatureAt = (task: number) => initial * pow(LAST_TEMPERATURE / initial, task / tasks);
    let [last, best] = [start, start];
    for (let task = 0; task < tasks; task++) {
      const cooling = { heat: temperatureAt(task), cold: temperatureAt(task + 1) };
      const input = {
        order: last.order,
        goal,
        sweeps,
        work: work / sweeps,
        ...cooling,
        stream: `${stream}/${task}`,
      };
      last = await rememberTask(context, siftTask, problem, input);
      if (last.area < best.area) best = last;
    }
    return best;
  }
}
