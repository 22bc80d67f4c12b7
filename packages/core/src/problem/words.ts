import type { Words } from "../message.ts";
/** What help, summaries and reports call a model and its objective. */
export interface ModelWords {
  /** Such as "SIS". */
  readonly name: string;
  /** For help, such as "share infected". */
  readonly summary: string;
  /** A heading for the objective, such as "Infected". */
  readonly objective: string;
  /** Follows a number of nodes, such as "people infected at any one time". */
  readonly counted: string;
  /** What a node plan does to its nodes. */
  readonly action: "vaccinate" | "remove";
  /** Set if the objective approximates a random process, such as "mean field". */
  readonly approximation?: string;
  /** Objectives closer than this are called a tie. */
  readonly resolution: number;
  /** Whether values may span powers of ten, and are then drawn on a logarithmic axis. */
  readonly spansMagnitudes?: boolean;
  /** A line that ends the summary of a plan. */
  readonly advice?: Words;
  /** A sentence on how the simulation differs from the objective by design. */
  readonly simulationNote?: string;
}
