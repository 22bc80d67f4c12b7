// A cell is one method on one problem, with one goal and one seed.

import { z } from "zod";
import { floatsSchema, intsSchema } from "../numeric/array-schemas.ts";
import type { Goal, RefineSettings } from "../problem/goal.ts";
import { type Allocation, groupRuleOf, setOf, solutionSchema } from "../problem/plan.ts";
import { type WalkSettings, walkResultSchema } from "../walk/walk-result.ts";

/** The method that finds a group rule. */
export const GROUP_METHOD = "group";

export interface Cell extends WalkSettings, RefineSettings {
  /** "refined", "gnna", "group", or the name of a baseline. */
  readonly method: string;
  readonly goal: Goal;
  /** Whether the plan is to be a priority list. */
  readonly order?: boolean;
}

export const cellResultSchema = solutionSchema.extend({
  /** The first stage of "refined", and all of "gnna". */
  walk: walkResultSchema.optional(),
  /** For a baseline, how its scores are estimates, such as "sampled from 2,048 sources". For a search, a sentence. */
  note: z.string().optional(),
  /** For the method "group": the doses of each group. The plan is then one draw of them. */
  doses: z.array(z.int()).optional(),
  /** The plan's items, the most important first, where the plan has an order. */
  order: intsSchema.optional(),
  /** In that order, how much the objective would rise if that item alone were left out. */
  effects: floatsSchema.optional(),
  /** For a priority list: the objective after each number of its items, from none to all. */
  curve: floatsSchema.optional(),
});
export type CellResult = z.infer<typeof cellResultSchema>;

/** Whether the method searches, as opposed to ranking by a baseline. */
export function isSearch(method: string): boolean {
  return method === "refined" || method === "gnna" || method === GROUP_METHOD;
}

/** What is scored for a cell: its rule if it has one, and otherwise its plan. */
export function allocationOf({ plan, doses }: CellResult): Allocation {
  return doses ? groupRuleOf(doses) : setOf(plan);
}
