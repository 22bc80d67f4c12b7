// What is to be minimised, and what a model must say about it. Nothing outside models/ asks which model it has.

import type { z } from "zod";
import type { Graph } from "../network/graph.ts";
import type { Estimate } from "../numeric/estimate.ts";
import type { Versions } from "../run/checkpoint.ts";
import type { RunContext } from "../run/run-context.ts";
import type { ProblemSpec, TaskKind } from "../run/task.ts";
import type { ColumnSource, NodeColumn } from "./columns.ts";
import type { Course } from "./course.ts";
import type { Findings } from "./findings.ts";
import type { Goal, RefineSettings } from "./goal.ts";
import type { Allocation, Plan, Solution, Target } from "./plan.ts";
import type { Screen } from "./screen.ts";
import type { Samples, SimulationSettings } from "./simulation.ts";
import type { ModelWords } from "./words.ts";

/** The model's name, what a plan holds, and the model's own parameters, such as beta. */
export interface ProblemSettings {
  readonly model: string;
  readonly target: Target;
  /** Node columns for the ansatz, beyond those that the model uses. */
  readonly features?: readonly string[];
  /** The column that says what each item costs, or "degree". */
  readonly cost?: string;
  /** Whether a recording's contacts come in their real order. */
  readonly replay?: boolean;
  readonly [parameter: string]: unknown;
}

/** A network under a model, checked. An item is a node or an edge, whichever plans hold. */
export interface Problem {
  readonly model: Model;
  readonly settings: ProblemSettings;
  readonly dataset: ColumnSource;
  readonly graph: Graph;
  readonly target: Target;
  /** A dose multiplies each of the node's chances of infection by 1 − efficacy. */
  readonly efficacy: Float64Array;
  /** 1 for a node that is out of the network under every plan. It still counts in N. */
  readonly immune: Uint8Array;
  /** 1 for each item that a plan may hold. */
  readonly allowed: Uint8Array;
  readonly allowedCount: number;
  /** What each item costs, unless all cost 1. Ask budget.ts. */
  readonly costs?: Float64Array;
  /** The columns that the ansatz sees, not yet standardised. */
  readonly features: ReadonlyMap<string, Float64Array>;
  /** The versions of the code that every result for this problem rests on. */
  readonly versions: Versions;
  /** One of the model's columns, or the parameter that stands in for it, or else this value for every node. */
  valuesOf(column: NodeColumn, otherwise: number): Float64Array;
  /** Any node column of the network, checked. */
  column(name: string): Float64Array;
}

/** A problem whose dataset the executor holds, so that tasks can name it. */
export interface SharedProblem extends Problem {
  readonly spec: ProblemSpec;
}

/**
 * `run` must be a pure function of the problem and the input: the same bytes on any machine, whatever ran
 * before. An input field named `plan` is checked against the problem first.
 */
export interface TaskDefinition<Input = unknown, Output = unknown> extends TaskKind<Input, Output> {
  run(problem: Problem, input: Input): Output;
  /** The versions of code that changed the task's bytes for some problems only, so that the others keep their checkpoints. */
  versionsFor?(problem: Problem): Versions;
}

/** Functions that take a Problem run on a worker's thread. Those that take a RunContext only hand out tasks. */
export interface Model {
  readonly name: string;
  readonly words: ModelWords & {
    /** Those that depend on the settings. */
    forSettings?(settings: ProblemSettings): Partial<ModelWords>;
  };
  readonly inputs: Inputs;
  readonly objective: Objective;
  readonly search: Search;
  readonly walk?: Partial<WalkTuning>;
  readonly rankings?: Rankings;
  /** Without one, the objective is taken to be exact. */
  readonly simulation?: Simulation;
  readonly diagnosis?: Diagnosis;
}

/** What a model reads, and so what users may give it. */
export interface Inputs {
  /** Flags, study keys, library options and help come from this. See parameters.ts. */
  readonly parameters: z.ZodObject;
  /** Parameters of other models that get a notice here. All the rest are refused. */
  readonly ignoredParameters?: readonly string[];
  /** Groups of parameters that say one thing in several ways. Users give one at most, and later ones may follow from it. */
  readonly alternatives?: readonly (readonly string[])[];
  /** The node columns that it reads, in the order in which the ansatz sees them. */
  columns(settings: ProblemSettings): readonly NodeColumn[];
  /** Without it, a network with weights or times is refused. */
  readonly takesContacts?: boolean;
  /** Whether its searches keep to a budget when items have costs. Without it, costs are refused. */
  readonly takesCosts?: boolean;
  /** Nodes that no plan may hold, beyond those that the columns bar. */
  barredNodes?(settings: ProblemSettings): readonly number[];
  /**
   * Runs once, before any task, on settings as the user gave them. It throws an InputError if they do not fit
   * together, and returns the parameters that follow from others.
   */
  resolve?(problem: Problem): Readonly<Record<string, number>> | undefined;
}

/** What is minimised. */
export interface Objective {
  /** As a share of the unit's whole. Lower is better. */
  of(problem: Problem, plan: Plan): number;
  /** Given if it is a whole number of something, so that a target must be one too. Otherwise it is a share of all nodes. */
  readonly unit?: Unit;
  /**
   * Given if `of` is only a mean over fixed samples. This is the mean over others, which serve only to choose between
   * finished plans. Reported values then come from the simulation.
   */
  validate?(context: RunContext, problem: SharedProblem, plans: Allocation[]): Promise<Estimate[]>;
  /** What the plan's own items add to it, if they can do harm. The rest never rises as a plan grows. */
  harmOfPlan?(problem: Problem): ((plan: Plan) => number) | undefined;
  /** In plan order, its rise if that item alone were left out. Without this, each is solved for. */
  effects?(problem: Problem, plan: Plan): Float64Array;
  /** Each node's chance of being infected under the plan, for pictures. */
  infectionChances?(problem: Problem, plan: Plan): Float64Array;
  /** It starts at 1. Raise it for the problems whose values change, so that only their checkpoints lapse. */
  version?(problem: Problem): number;
}

export interface Unit {
  /** Such as "pairs". */
  readonly name: string;
  whole(nodeCount: number): number;
  /** How a target that is given as a share becomes a whole number. */
  round(count: number): number;
}

/** Whether the objective is a mean over random samples, and so known only with an error. */
export function isSampled({ objective }: Model): boolean {
  return objective.validate !== undefined;
}

/** How plans are found, beyond the walk. */
export interface Search {
  /** A plan that meets the goal and is no worse than the start, which meets it too. */
  refine(
    context: RunContext,
    problem: SharedProblem,
    start: Solution,
    goal: Goal,
    settings: RefineSettings,
  ): Promise<Solution>;
  /** Given where the search for the smallest plan needs no start. It then replaces `refine` for targets. */
  smallestPlan?(
    context: RunContext,
    problem: SharedProblem,
    until: number,
    settings: RefineSettings,
  ): Promise<Solution>;
  /** The best rule for the groups that the settings name, and one plan that is drawn by it. */
  groupRule?(
    context: RunContext,
    problem: SharedProblem,
    goal: Goal,
    settings: RefineSettings,
  ): Promise<Solution & { readonly doses: number[] }>;
  /** Without it, an order is the refined plan in a greedy order, and its curve takes a solve for each item. */
  readonly ordering?: Ordering;
  /** The kinds of task that its plans rest on. */
  readonly tasks?: readonly TaskDefinition[];
  /** It starts at 1. Raise it for the cells in which `refine` can give another plan with unchanged tasks. */
  version?(problem: Problem, goal: Goal, effort: number): number;
}

/** What the ansatz and the baselines know beyond the graph and the columns. */
export interface Rankings {
  /** What the ansatz sees of each node. */
  features(problem: Problem): ReadonlyMap<string, Float64Array>;
  /** For each slot of the graph, how much that neighbour counts in the ansatz's sums. Otherwise each counts 1. */
  neighborWeights(problem: Problem): Float32Array | undefined;
  /** Further baselines, each as a score for every item. The highest comes first. */
  readonly baselines: Readonly<Record<string, (problem: Problem) => Float64Array>>;
  /** The baselines that a search must beat, or else give way to. "degree" is among them. */
  rivals(problem: Problem): string[];
}

/** What users should know about a problem, whatever the plan. */
export interface Diagnosis {
  /** `unprotected` is the objective with no plan, where that is at hand. */
  of(context: RunContext, problem: SharedProblem, unprotected?: number): Promise<Findings>;
  readonly tasks?: readonly TaskDefinition[];
}

/** A search for an order in which every beginning is a good plan. */
export interface Ordering {
  /** The objective after each number of these items, from none to all. It must use no kernel. */
  curve(problem: Problem, order: Int32Array): Float64Array;
  /** All allowed items, with a small area under the curve as far as the goal. Throws if that is out of reach. */
  search(
    context: RunContext,
    problem: SharedProblem,
    goal: Goal,
    settings: RefineSettings,
  ): Promise<Int32Array>;
  readonly tasks: readonly TaskDefinition[];
}

export interface WalkTuning {
  /** The default number of steps in a trial. */
  readonly iterations: number;
  /** The candidates that the screen takes at once. */
  readonly lanes: number;
  /** Steps × (nodes + edges) that take some tens of milliseconds, and so outweigh the cost of a message. */
  readonly workPerTask: number;
  /** The share of its default steps that the walk gets under "refined". `isStart` if refinement starts from it. */
  share(problem: Problem, isStart: boolean): number;
  /** Without one, the walk solves every candidate. */
  screen?(problem: Problem): Screen;
}

/** Monte Carlo simulation of the random process. Plans that share the settings share their draws. */
export type Simulation = SimulationFacts &
  (
    | { readonly sample: Sampler<Plan, Samples> }
    | { readonly sampleTogether: Sampler<Allocation[], Samples[]> }
  );

/** `onDone` hears each further share of the work that is done. A sampler of several plans keeps its own checkpoints. */
type Sampler<Plans, Result> = (
  context: RunContext,
  problem: SharedProblem,
  plans: Plans,
  settings: SimulationSettings,
  onDone: (share: number) => void,
) => Promise<Result>;

interface SimulationFacts {
  /** The settings that it reads, beside the seed. */
  readonly settings: readonly (keyof SimulationSettings)[];
  readonly task: TaskDefinition;
  /** Where the number of samples depends on the problem. */
  defaultSamples?(problem: Problem): number;
  /** How outbreaks unfold in time. */
  readonly course?: TaskDefinition<{ allocation: Allocation; seed: number }, Course>;
  /** The least and the most that a sample can be, and how many samples are surely independent. */
  support(
    problem: Problem,
    plan: Plan,
    settings: SimulationSettings,
  ): { least: number; most: number; count: number };
}
