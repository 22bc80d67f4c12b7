// The random epidemic, as one description. compile.ts makes it from a problem, and all else reads it.
//
// An optional field is a feature that only some processes have. Each engine lists the fields that it reads and
// refuses a process with any other, so a new field cannot be ignored.
import type { Graph } from "../../../network/graph.ts";
import type { Target } from "../../../problem/plan.ts";

export interface OutbreakProcess {
  readonly contacts: Contacts;
  readonly disease: Disease;
  readonly vaccine: Vaccine;
}

/** Who can infect whom. Without `rows`, every contact recurs each day. */
export interface Contacts {
  readonly graph: Graph;
  /** For each node, the rate a day at which it infects a contact of weight 1. A day then passes nothing on with chance exp(−rate). */
  readonly hazards: Float64Array;
  /** 1 for a node that takes no part. */
  readonly immune: Uint8Array;
  /** For each edge. Without them, each weighs 1. */
  readonly weights?: Float64Array;
  readonly smoothing?: SmoothedNetwork;
  readonly rows?: DatedRows;
}

/** Contacts that were not recorded, but are likely on other days. */
export interface SmoothedNetwork {
  /** The chance that a recorded link is kept. */
  readonly keptShare: number;
  /** For each node, its mean number of further links in an infection: to contacts of contacts, and at random. */
  readonly twoStep: Float64Array;
  readonly random: Float64Array;
}

/** Contacts at their own moments, in order of time. They repeat after `days`, and an outbreak starts at any moment. */
export interface DatedRows {
  readonly days: number;
  readonly edges: Int32Array;
  /** In seconds from the start of the first day. */
  readonly times: Float64Array;
  /** A row infects as a whole day of a contact of this weight would. */
  readonly weights: Float64Array;
}

export interface Disease {
  readonly firstCases: FirstCases;
  /** For each node, 1 over its mean number of infectious days. Without `periods`, each day is the last with this chance. */
  readonly mu: Float64Array;
  /** For each node, what its case costs. */
  readonly harms: Float64Array;
  /** The chance of 1, 2, … infectious days. */
  readonly periods?: readonly number[];
  readonly latentDays?: number;
}

/** Nodes that are ill already, or a number of nodes that are drawn, or each node's chance of being drawn. */
export type FirstCases =
  | { readonly kind: "listed"; readonly nodes: readonly number[] }
  | { readonly kind: "count"; readonly count: number }
  | { readonly kind: "chance"; readonly chance: number };

/** What an item of a plan does. */
export interface Vaccine {
  /** A dose protects a node, and a cut stops an edge. */
  readonly target: Target;
  /** For each node, the factor that a dose puts on each day's chance of infection by each contact. Otherwise it is 0. */
  readonly leaks?: Float64Array;
  /** For each node, the harm that a dose itself does. */
  readonly risks?: Float64Array;
}

export type Feature = keyof Contacts | keyof Disease | keyof Vaccine;

export function featuresOf(process: OutbreakProcess): Feature[] {
  return Object.values(process)
    .flatMap((part) => Object.entries(part))
    .flatMap(([name, value]) => (value === undefined ? [] : [name as Feature]));
}

export function withContacts(process: OutbreakProcess, changes: Partial<Contacts>): OutbreakProcess {
  return { ...process, contacts: { ...process.contacts, ...changes } };
}
