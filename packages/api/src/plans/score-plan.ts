import { resolveProblem, unrecordedNotices, unusedInputNotices } from "@gnna/core/models/create-problem.ts";
import { groupingOf, modelsThat } from "@gnna/core/models/settings.ts";
import { countByGroup, groupsIn } from "@gnna/core/network/groups.ts";
import type { Network } from "@gnna/core/network/network.ts";
import { costOf } from "@gnna/core/problem/budget.ts";
import { areaOf, curveOf } from "@gnna/core/problem/curve.ts";
import { evaluateTask } from "@gnna/core/problem/objective.ts";
import { wordsOf } from "@gnna/core/problem/parameters.ts";
import type { Plan } from "@gnna/core/problem/plan.ts";
import { groupRuleOf, setOf } from "@gnna/core/problem/plan.ts";
import type { Problem, ProblemSettings, SharedProblem } from "@gnna/core/problem/problem.ts";
import { isSampled } from "@gnna/core/problem/problem.ts";
import { shareProblem } from "@gnna/core/problem/share-problem.ts";
import { type SimulationSettings, simulationSettingsSchema } from "@gnna/core/problem/simulation.ts";
import { unitOf } from "@gnna/core/problem/unit.ts";
import { RunContext } from "@gnna/core/run/run-context.ts";
import { type NoticeFields, noticeFields } from "@gnna/core/spelling.ts";
import { simulatePlans, WIDE_INTERVAL } from "@gnna/core/study/simulate-plans.ts";
import { type Coded, type Message, message, option, optionName, refusal, words } from "@gnna/core/wording.ts";
import { idsOfPlan, planFromIds } from "@gnna/formats/plan-ids.ts";
import { costsToRead } from "../problem/costs-to-read.ts";
import { notUsed, SAMPLED_CURVE } from "../problem/design-notices.ts";
import { loadParameters } from "../problem/load-parameters.ts";
import {
  givenOf,
  modelOptionsSchema,
  parseOptions,
  SIMULATION_SETTINGS,
  switchSchema,
} from "../problem/options.ts";
import { readItems, type Source } from "../problem/source.ts";
import type { Runtime } from "../surroundings.ts";

export const scoreOptionsSchema = modelOptionsSchema.extend({
  simulate: switchSchema.optional(),
  order: switchSchema.optional(),
  replay: switchSchema.optional(),
  ...SIMULATION_SETTINGS,
  seed: modelOptionsSchema.shape.seed,
});

type Id = string | number;
/** Node ids, or pairs of ids for edges. */
export type ListedPlan = readonly Id[] | readonly (readonly [Id, Id])[];

export interface Evaluation {
  /** A share of all nodes, or of all pairs: the simulated mean when simulating, otherwise the exact or mean-field value. */
  readonly objective: number;
  /** The number of nodes or edges in the plan. */
  readonly size: number;
  readonly target: "nodes" | "edges";
  readonly nodes: number;
  readonly edges: number;
  readonly notices: string[];
  readonly codedNotices: Coded[];
  /** With `cost`: what the plan costs. */
  readonly cost?: number;
  /** With `order`: the objective after each item, and the sum of each item's cost times that. From simulation only with `replay`. */
  readonly curve?: number[];
  readonly area?: number;
  /** The rest comes from simulation only. */
  readonly standardError?: number;
  /** The 95% confidence interval. */
  readonly interval?: [number, number];
  readonly meanField?: number;
  /** The share of runs that died out early. */
  readonly earlyExtinction?: number;
  /** For outbreak: the model's settings, with the beta that was used. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Where some people are immune: the reproduction number with nobody immune, and as things stand. */
  readonly reproduction?: { readonly r0: number; readonly rEffective: number };
}

/** A plan and its options, checked against the network, and the work that scores it. */
export interface ScoreRequest {
  readonly settings: ProblemSettings;
  /** The people or pairs that the objective is a share of. */
  readonly whole: number;
  score(runtime: Runtime): Promise<Evaluation>;
}

export async function scoreRequest(
  source: Source,
  items: ListedPlan | { path: string },
  given: object,
): Promise<ScoreRequest> {
  const parsed = parseOptions(scoreOptionsSchema, given);
  const { original, target, plan, order } = await readWithPlan(source, items, parsed);
  const { settings: options, network } = await loadParameters(parsed, original, source);
  const { seed, runs, relaxationSteps, samplingSteps, replicas } = options;
  const sampling = { runs, relaxationSteps, samplingSteps, replicas };
  const replay = options.replay || undefined;
  const checked = resolveProblem(network, { ...options, target, replay });
  const { model, graph } = checked;
  const sampled = isSampled(model);
  const simulate = options.simulate || sampled;
  refuseUnusedSettings(checked, simulate, sampling);
  const notices = [
    ...network.notices,
    ...unusedInputNotices(checked),
    ...unrecordedNotices(checked),
    ...barredNotices(network, checked, plan),
  ];
  if (simulate && !model.simulation)
    notices.push(
      message`[not-simulated] Nothing was simulated: the objective of ${{ model: model.name }} is exact.`,
    );
  const isSimulated = simulate && model.simulation !== undefined;
  notices.push(
    ...notUsed(
      [!isSimulated && "seed" in givenOf(parsed, given) && "seed"],
      "nothing is random without a simulation",
    ),
    ...notUsed(
      replay ? [] : timingParameters(checked),
      words`the final size of an outbreak depends on timing only under ${option("replay", true)}`,
    ),
  );
  if (options.order && isSimulated && !replay) {
    const exact = message`[curve-not-simulated] The curve and its area are not simulated: they come from the
      ${{ approximation: model.words.approximation }}.`;
    notices.push(sampled ? SAMPLED_CURVE : exact);
  }
  const counts = { size: plan.length, target, nodes: graph.nodeCount, edges: graph.edgeCount };

  const measure = async (runtime: Runtime): Promise<Omit<Evaluation, keyof NoticeFields>> => {
    const context = new RunContext(runtime);
    const problem = await shareProblem(context, checked);
    const curve = !options.order
      ? undefined
      : await (replay
          ? replayedCurve(context, problem, order, { seed, ...sampling })
          : curveOf(context, problem, order));
    const facts = {
      ...counts,
      ...(problem.costs && { cost: costOf(problem, plan) }),
      ...(curve && { area: areaOf(problem, order, curve), curve: [...curve.subarray(1)] }),
    };
    const exact = () => context.run(evaluateTask, problem, { plan });
    if (!simulate) return { objective: await exact(), ...facts };
    if (!model.simulation) return { objective: await exact(), standardError: 0, ...facts };
    const findings = sampled ? await model.diagnosis?.of(context, problem) : undefined;
    notices.push(...(findings?.notices ?? []));
    // With groups, the plan stands for its numbers of doses, given at random within each.
    const grouping = groupingOf(checked.settings);
    const given = plan.filter((node) => checked.allowed[node]);
    const scored = grouping ? groupRuleOf(countByGroup(groupsIn(network, grouping), given)) : setOf(plan);
    const simulated = simulatePlans(context, problem, [scored], { seed, ...sampling });
    const [meanField, [{ estimate, earlyExtinction, unseen }]] = await Promise.all([
      sampled ? undefined : exact(),
      simulated,
    ]);
    if (unseen > 0) notices.push(WIDE_INTERVAL);
    return {
      objective: estimate.mean,
      standardError: estimate.standardError,
      interval: [estimate.low, estimate.high],
      ...(earlyExtinction !== undefined && { earlyExtinction }),
      ...(meanField !== undefined && { meanField }),
      ...(sampled && { settings: checked.settings }),
      ...(findings?.reproduction && { reproduction: findings.reproduction }),
      ...facts,
    };
  };
  const score = async (runtime: Runtime): Promise<Evaluation> => ({
    ...(await measure(runtime)),
    ...noticeFields(notices, source.spelling ?? "options"),
  });
  return { settings: { ...parsed, target }, whole: unitOf(model, graph.nodeCount).whole, score };
}

async function readWithPlan(
  source: Source,
  items: ListedPlan | { path: string },
  options: { model: string; cost?: string },
) {
  if (!("path" in items)) {
    const target = typeof items[0] === "object" ? "edges" : "nodes";
    const original = await source.network({ cost: costsToRead(options, target) });
    return { original, ...planFromIds(original, items) };
  }
  const plain = await source.network();
  const chosen = await readItems(source, items.path, plain);
  // Only the plan says whether the costs are those of nodes or of edges.
  const cost = costsToRead(options, chosen.target);
  const network = cost ? await source.network({ cost }) : plain;
  return { ...chosen, original: { ...network, notices: [...network.notices, ...chosen.notices] } };
}

/** Every beginning meets the same outbreaks, so the last point is the plan's own score. */
async function replayedCurve(
  context: RunContext,
  problem: SharedProblem,
  order: Int32Array,
  settings: Partial<SimulationSettings>,
): Promise<Float64Array> {
  const beginnings = Array.from({ length: order.length + 1 }, (_, size) =>
    setOf(order.slice(0, size).sort()),
  );
  const simulated = await simulatePlans(context, problem, beginnings, settings);
  return Float64Array.from(simulated, ({ estimate }) => estimate.mean);
}

function timingParameters({ model, settings }: Problem): string[] {
  return Object.entries(model.inputs.parameters.shape).flatMap(([name, schema]) =>
    settings[name] !== undefined && wordsOf(schema).isAboutTiming ? [name] : [],
  );
}

function refuseUnusedSettings(
  { model }: Problem,
  simulate: boolean | undefined,
  given: Partial<SimulationSettings>,
): void {
  for (const key of Object.keys(given) as (keyof SimulationSettings)[]) {
    if (given[key] === undefined || (simulate && model.simulation?.settings.includes(key))) continue;
    const counted = simulationSettingsSchema.shape[key].description?.toLowerCase();
    const owners = modelsThat(({ simulation }) => simulation?.settings.includes(key));
    throw refusal`[option-needs-another] ${optionName(key)} counts ${{ counted }}, so it needs
      ${option("simulate", true)} and the ${{ owners }} model.`;
  }
}

function barredNotices(
  network: Network,
  { allowed, target, model, settings }: Problem,
  plan: Plan,
): Message[] {
  const barred = plan.filter((item) => !allowed[item]);
  if (barred.length === 0) return [];
  const ids = idsOfPlan(network, target, barred.subarray(0, 1)).flat();
  const ill = model.inputs.barredNodes?.(settings).length;
  const what =
    target === "nodes"
      ? `Nodes in the plan that are ${ill ? "first cases, " : ""}immune or not eligible`
      : "Edges in the plan with an immune end";
  return [
    message`[barred-items] ${what}: ${{ count: barred.length }}, such as
      ${ids.map((id) => JSON.stringify(id)).join(" – ")}.`,
  ];
}
