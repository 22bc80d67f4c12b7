// A user's program. CI type-checks and runs it against the installed package.
import assert from "node:assert";
import {
  type Evaluation,
  evaluate,
  InputError,
  loadNetwork,
  optimize,
  type PlanResult,
  report,
  type StudyResult,
  sweep,
} from "gnna";
import { UndirectedGraph } from "graphology";

const graph = new UndirectedGraph();
for (const leaf of ["a", "b", "c"]) graph.mergeEdge("hub", leaf);

const result: PlanResult = await optimize(graph, { model: "dismantling", budget: 1, threads: 2 });
assert.deepEqual(result.plan, ["hub"]);
const evaluation: Evaluation = await evaluate(graph, { model: "dismantling", plan: result.plan });
assert.equal(evaluation.objective, 0.25);

assert.equal((await loadNetwork("network/network.txt")).ids.length, 300);
const study = { networks: "network/network.txt", models: "dismantling", budgets: 5, methods: "degree" };
const swept: StudyResult = await sweep(study, {
  out: "swept",
  force: true,
  onProgress: ({ fraction }) => assert(fraction <= 1.001),
});
assert.equal(swept.experiments[0].outcome.cells.length, 1);
assert.match(await report(swept), /<svg/);
// @ts-expect-error The types know the models.
await assert.rejects(optimize(graph, { model: "seir", budget: 1 }), InputError);
// @ts-expect-error And the fields of a result.
assert.equal(result.objectiv, undefined);
console.log("The installed library works.");
