// Decides what a plan's picture shows: every node, or on a large network its groups or what the plan leaves of it.
import { connectedComponents } from "@gnna/core/network/components.ts";
import { edgeTable, linkedCount } from "@gnna/core/network/graph.ts";
import { countByGroup, type Groups } from "@gnna/core/network/groups.ts";
import { edgeWeightsOf } from "@gnna/core/network/network.ts";
import { EMPTY_PLAN, flagsOfPlan, type Plan } from "@gnna/core/problem/plan.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import { remainderOf } from "@gnna/core/problem/remainder.ts";
import { type Link, MOST_NODES, PICTURE_FORMAT, type Picture } from "./picture.ts";

/** More lines than this only darken the ground. */
const MOST_LINKS = 4000;
const MOST_COMPONENTS = 47;
const LINKS_PER_GROUP = 2;

interface Subject {
  readonly run: string;
  readonly problem: Problem;
  readonly plan: Plan;
  readonly groups?: Groups;
  readonly chances?: Float64Array;
}
type Content = Pick<Picture, "kind" | "spots" | "links" | "cuts" | "omitted">;

export async function layOut(subject: Subject): Promise<Picture> {
  const { run, problem, groups } = subject;
  const large = () => (groups ? groupPicture(subject, groups) : componentPicture(subject));
  const content = problem.graph.nodeCount <= MOST_NODES ? await nodePicture(subject) : large();
  return { ...PICTURE_FORMAT, run, groups: groups?.labels ?? [], ...content };
}

async function nodePicture({ problem, plan, groups, chances }: Subject): Promise<Content> {
  const { graph, dataset, target } = problem;
  const { sources, targets } = edgeTable(graph);
  const flags = flagsOfPlan(problem, plan);
  const weights = edgeWeightsOf(dataset);
  const linkOf = (edge: number): Link => [sources[edge], targets[edge]];
  const linked = linkedCount(graph);

  // The strongest links first, and among equals those of the least linked nodes, which keeps everybody attached.
  const edges = [...sources.keys()].sort(
    (a, b) => (weights ? weights[b] - weights[a] : 0) || targets[b] - targets[a],
  );
  const pulling = edges.slice(0, 10 * MOST_LINKS);
  // The square root keeps a few very long contacts from deciding the layout alone.
  const pulls = pulling.map((edge) => Math.sqrt(weights?.[edge] ?? 1));
  const meanPull = pulls.reduce((sum, pull) => sum + pull, 0) / pulls.length || 1;
  const relativePulls = pulls.map((pull) => pull / meanPull);
  const { forceLayout } = await import("./force-layout.ts");
  const places = linked > 0 ? forceLayout(linked, pulling.map(linkOf), relativePulls) : [];

  const isCut = (edge: number) => target === "edges" && flags[edge] === 1;
  const most = weights ? Math.min(MOST_LINKS, 5 * linked) : MOST_LINKS;
  const links = edges
    .filter((edge) => !isCut(edge))
    .slice(0, most)
    .map(linkOf);
  const cuts = edges.filter(isCut).slice(0, MOST_LINKS).map(linkOf);
  const spots = places.map((place, node) => ({
    ...place,
    people: 1,
    planned: target === "nodes" ? flags[node] : 0,
    group: groups?.groupOf[node],
    chance: chances && Number(chances[node].toPrecision(2)),
  }));
  const omitted = { people: graph.nodeCount - linked, links: graph.edgeCount - links.length - cuts.length };
  return { kind: "nodes", spots, links, cuts, omitted };
}

/** The groups stand in a ring, each linked to those that it has most edges with. */
function groupPicture({ problem: { graph }, plan }: Subject, groups: Groups): Content {
  const count = groups.labels.length;
  const [people, planned] = [groups.groupOf.keys(), plan].map((nodes) => countByGroup(groups, nodes));
  const between = groups.labels.map(() => new Int32Array(count));
  for (let node = 0; node < graph.nodeCount; node++) {
    const row = between[groups.groupOf[node]];
    for (let slot = graph.offsets[node]; slot < graph.offsets[node + 1]; slot++)
      row[groups.groupOf[graph.neighbors[slot]]]++;
  }
  const links = between.flatMap((row, group) =>
    [...row.keys()]
      .filter((other) => other !== group && row[other] > 0)
      .sort((a, b) => row[b] - row[a])
      .slice(0, LINKS_PER_GROUP)
      .map((other): Link => [group, other]),
  );
  const spots = people.map((size, group) => {
    const [x, y] = [Math.sin, Math.cos].map((wave) =>
      Number((0.5 + 0.4 * wave((2 * Math.PI * group) / count)).toFixed(3)),
    );
    return { x, y, people: size, planned: planned[group], group };
  });
  return { kind: "groups", spots, links, cuts: [], omitted: { people: 0, links: 0 } };
}

/** The plan's own nodes, and then the largest components that it leaves, in rows. */
function componentPicture({ problem, plan }: Subject): Content {
  const planned = problem.target === "nodes" ? plan : EMPTY_PLAN;
  // A dose that protects in part still takes its node out of this picture.
  const remainder = remainderOf(
    { ...problem, efficacy: new Float64Array(problem.graph.nodeCount).fill(1) },
    plan,
  );
  const { labels, sizes } = connectedComponents(remainder);
  remainder.susceptibility.forEach((factor, node) => {
    if (factor === 0) sizes[labels[node]] = 0;
  });
  const parts = [...sizes.sort().reverse().subarray(0, MOST_COMPONENTS)].map((people) => ({
    people,
    planned: 0,
  }));
  const shown = [{ people: planned.length, planned: planned.length }, ...parts].filter(
    ({ people }) => people > 0,
  );
  const spots = shown.map((spot, at) => ({
    ...spot,
    x: ((at % 8) + 0.5) / 8,
    y: 1 - (Math.floor(at / 8) + 0.5) / 6,
  }));
  const people = shown.reduce((left, spot) => left - spot.people, problem.graph.nodeCount);
  return { kind: "components", spots, links: [], cuts: [], omitted: { people, links: 0 } };
}
