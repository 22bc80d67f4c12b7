import type { Model } from "./problem.ts";

/** What the model's objective is a share of, such as 1,133 nodes. */
export function unitOf({ objective: { unit } }: Model, nodeCount: number): { name: string; whole: number } {
  return unit ? { name: unit.name, whole: unit.whole(nodeCount) } : { name: "nodes", whole: nodeCount };
}
