// The walk tries many candidate plans against its best so far, the incumbent, and nearly all are worse. A
// screen looks at a batch of candidates at once, each in a lane (one bit of a mask), and rules most of them
// out.
import type { Plan } from "./plan.ts";

export interface Batch {
  readonly masks: Int32Array;
  readonly lanes: number;
}

/** The plan to beat, with whatever a screen wants to remember of its solution. */
export interface Incumbent {
  /** The same number as `objectiveOf` gives. */
  readonly objective: number;
  /**
   * Those of the lanes that may have a lower objective, ascending; the exact model has the last word.
   * `masks` holds, for each item, the lanes whose plan holds it. No lane's verdict depends on the others.
   * A screen of more than 32 lanes gets those from 32 on as `upper`.
   */
  survivors(masks: Int32Array, lanes: number, upper?: Batch): Iterable<number>;
  /** The exact objective of a survivor of the last batch, where screening happened to find it. */
  objectiveOfSurvivor?(lane: number): number | undefined;
}

/** Rules out a batch of plans far more cheaply than solving each. */
export interface Screen {
  /** At most 64. */
  readonly laneCount: number;
  /**
   * Makes the plan an incumbent. A screen that needs only its objective uses a given one without checking.
   */
  solve(plan: Plan, objective?: number): Incumbent;
}
