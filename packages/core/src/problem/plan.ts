import { z } from "zod";

export const TARGETS = ["nodes", "edges"] as const;
/** What a plan holds. */
export type Target = (typeof TARGETS)[number];

/** Of a problem, a plan needs only its items: one flag for each. */
type Items = { readonly allowed: Uint8Array };

/** The numbers of the chosen items (nodes or edges), ascending. */
export type Plan = Int32Array;

export const planSchema = z.custom<Plan>((value) => value instanceof Int32Array, "expected an Int32Array");

/** A plan with its exact objective, as a share of all nodes. */
export const solutionSchema = z.strictObject({ plan: planSchema, objective: z.number() });
export type Solution = z.infer<typeof solutionSchema>;

export const EMPTY_PLAN: Plan = new Int32Array(0);

/** Throws unless the plan is an ascending list of the problem's items. */
export function checkPlan({ allowed }: Items, plan: Plan): void {
  for (let at = 0; at < plan.length; at++) {
    if (plan[at] >= allowed.length || plan[at] <= (at > 0 ? plan[at - 1] : -1)) {
      throw new Error(`The plan is malformed at position ${at}.`);
    }
  }
}

/** One flag for each item: 1 where the plan holds it. */
export function flagsOfPlan({ allowed }: Items, plan: Plan): Uint8Array {
  const flags = new Uint8Array(allowed.length);
  for (const item of plan) flags[item] = 1;
  return flags;
}

export function planOfFlags(flags: Uint8Array): Plan {
  const items: number[] = [];
  for (let item = 0; item < flags.length; item++) if (flags[item]) items.push(item);
  return Int32Array.from(items);
}

export function unionOf(items: Items, a: Int32Array, b: Int32Array): Plan {
  const flags = flagsOfPlan(items, a);
  for (const item of b) flags[item] = 1;
  return planOfFlags(flags);
}

/** The plan's items, as the ranking has them. */
export function inOrderOf(items: Items, plan: Plan, ranking: Int32Array): Int32Array {
  const flags = flagsOfPlan(items, plan);
  return ranking.filter((item) => flags[item]);
}

/** What a search returns and a simulation scores. */
export const allocationSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("set"), plan: planSchema }),
  /** So many doses for each group, given at random within it. With one number, everybody is one group. */
  z.strictObject({ kind: z.literal("groupRule"), doses: z.array(z.int().min(0)).min(1) }),
]);
export type Allocation = z.infer<typeof allocationSchema>;
export type GroupRule = Extract<Allocation, { kind: "groupRule" }>;

export function setOf(plan: Plan): Allocation {
  return { kind: "set", plan };
}

export function groupRuleOf(doses: number[]): GroupRule {
  return { kind: "groupRule", doses };
}

export const NO_PLAN = setOf(EMPTY_PLAN);
