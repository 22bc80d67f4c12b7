// A problem as it would have looked half way through its recording, and the days that were still to come.

import { z } from "zod";
import { InputError } from "../input-error.ts";
import { message, words } from "../message.ts";
import { messageSchema } from "../message-schemas.ts";
import { resolveProblem } from "../models/create-problem.ts";
import { derivedParameters, LOADED_KINDS, modelNamed, problemSettingsSchema } from "../models/settings.ts";
import { buildNetwork } from "../network/build-network.ts";
import { edgeTable, findEdge } from "../network/graph.ts";
import { type Dataset, edgeWeightsOf, type Recording, WEIGHT } from "../network/network.ts";
import { packDataset } from "../network/packed-dataset.ts";
import { middleOf, weightOfRow, weightsOfRows } from "../network/recording-halves.ts";
import { intsSchema } from "../numeric/array-schemas.ts";
import { randomStream } from "../numeric/random.ts";
import { defineTask } from "../problem/define-task.ts";
import type { NodeList } from "../problem/parameters.ts";
import type { Problem, ProblemSettings } from "../problem/problem.ts";

const partSchema = z.strictObject({ packed: z.instanceof(Uint8Array), settings: problemSettingsSchema });

const splitSchema = z.strictObject({
  earlier: partSchema,
  /** It keeps the whole problem's nodes and edges. An edge that has no later contact weighs 0. */
  later: partSchema,
  /** For each item of the earlier problem, the whole problem's. */
  items: intsSchema,
  days: z.tuple([z.int(), z.int()]),
});
type Part = z.infer<typeof partSchema>;

/** The split, or the reason why there is none. */
export const splitTask = defineTask({
  name: "splitRecording",
  version: 2,
  input: z.strictObject({}),
  output: z.union([splitSchema, messageSchema]),
  run(problem) {
    const middle = middleOf(problem.dataset.recording as Recording);
    if (middle === undefined) return message`[one-time] all contacts were recorded at one time.`;
    try {
      const days = [...middle.days] as [number, number];
      return { ...earlierPart(problem, middle.row), later: laterPart(problem, middle.row), days };
    } catch (error) {
      if (error instanceof InputError)
        return { code: error.code, ...words`it fails on half of the recording. ${error}` };
      throw error;
    }
  },
});

function earlierPart(problem: Problem, end: number): { earlier: Part; items: Int32Array } {
  const { graph, dataset, target } = problem;
  const { edges, times } = dataset.recording as Recording;
  const { sources, targets } = edgeTable(graph);
  const weightOf = weightOfRow(dataset);
  // Nodes are numbered by their degree on all days. Ties that went by those numbers would know the later days.
  const random = randomStream("held-out ids");
  const ids = Array.from(
    { length: graph.nodeCount },
    (_, node) => `${random().toFixed(9)} ${String(node).padStart(10)}`,
  );
  const weights =
    edgeWeightsOf(dataset) && new Float64Array(end).map((_, row) => (weightOf(row) * edges.length) / end);
  const network = buildNetwork({
    ids,
    ends: new Int32Array(2 * end).map((_, at) => (at & 1 ? targets : sources)[edges[at >> 1]]),
    columns: dataset.columns,
    rows: { times: times.subarray(0, end), weights },
  });

  const nodes = Int32Array.from(network.ids, (id) => Number(id.split(" ").at(-1)));
  const own = edgeTable(network.graph);
  const wholeEdges = own.sources.map((source, edge) =>
    findEdge(graph, nodes[source], nodes[own.targets[edge]]),
  );
  const others = [...(dataset.edgeColumns ?? [])].filter(([name]) => name !== WEIGHT);
  const edgeColumns = new Map([
    ...(network.edgeColumns ?? []),
    ...others.map(([name, values]) => [name, Float64Array.from(wholeEdges, (edge) => values[edge])] as const),
  ]);
  const earlier = partOf({ ...network, edgeColumns }, withNodesRenumbered(problem.settings, nodes));
  return { earlier, items: target === "nodes" ? nodes : wholeEdges };
}

/** As it was recorded: with no times it is not smoothed, unless the settings say so. */
function laterPart({ dataset, settings }: Problem, from: number): Part {
  const { graph, columns, edgeColumns = [], recording } = dataset;
  const weights = weightsOfRows(dataset, from, (recording as Recording).edges.length);
  return partOf(
    { graph, columns, edgeColumns: new Map([...edgeColumns, [WEIGHT, weights]]) },
    { ...settings, smoothing: undefined },
  );
}

/** What follows from other settings, such as beta from R0, is worked out again for the part. */
function partOf(dataset: Dataset, settings: ProblemSettings): Part {
  const given = { ...settings } as Record<string, unknown>;
  for (const name of derivedParameters(modelNamed(settings.model), settings)) delete given[name];
  const resolved = resolveProblem(dataset, given as ProblemSettings).settings;
  return { packed: packDataset(dataset) as Part["packed"], settings: resolved as Part["settings"] };
}

/** `nodes` has the old number of each new one. */
function withNodesRenumbered(settings: ProblemSettings, nodes: Int32Array): ProblemSettings {
  const renumbered = { ...settings } as Record<string, unknown>;
  for (const [name, kind] of LOADED_KINDS) {
    if (kind !== "nodes" || typeof settings[name] !== "object") continue;
    const list = settings[name] as NodeList;
    const listed = new Set(list.nodes);
    renumbered[name] = { ...list, nodes: [...nodes.keys()].filter((node) => listed.has(nodes[node])) };
  }
  return renumbered as ProblemSettings;
}
