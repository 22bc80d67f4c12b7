// The networks of the published records for pairs and orders.
import { readAdjacencyList, readEdgeList, readPickledGraph, writeEdgeList } from "./edges.ts";
import type { Dataset } from "./fetch-datasets.ts";
import { onGitHub } from "./sources.ts";

/** Commits of INFORMSJoC/2022.0130. Each file is taken from one that is known to hold it. */
const COMMITS = {
  c4b1: "c4b17b74309389d8e08a479bc051249a852dd609",
  d139: "d139af8d6551f91b1bcac35462fc079b12913248",
  "226f": "226f224f7aef15cedfc21ce86beb3e4c3f89f22a",
  e095: "e095adc3d8be25c8b1a0cbb0d82dcea45cb1456e",
  e533: "e5333fb0915cd37c4d9776300462e784ee8cc97f",
};
type Commit = keyof typeof COMMITS;

/** The path of each instance, the commit of its edges, and that of its costs if a benchmark reads them. */
const CRITICAL_NODES = {
  BA1000: ["synthetic/BarabasiAlbert_n1000m1", "c4b1"],
  ER466: ["synthetic/ErdosRenyi_n466", "226f", "e533"],
  ER2344: ["synthetic/ErdosRenyi_n2344", "c4b1"],
  FF1000: ["synthetic/ForestFire_n1000", "c4b1", "e533"],
  WS250: ["synthetic/WattsStrogatz_n250", "226f"],
  WS1000: ["synthetic/WattsStrogatz_n1000", "c4b1"],
  WS1500: ["synthetic/WattsStrogatz_n1500", "226f", "e533"],
  Circuit: ["realworld/Circuit", "c4b1"],
  USAir97: ["realworld/USAir97", "d139", "c4b1"],
  yeast1: ["realworld/yeast1", "d139", "e095"],
  Hamilton1000: ["realworld/Hamilton1000", "d139", "e095"],
  Hamilton3000a: ["realworld/Hamilton3000a", "c4b1"],
  Hamilton5000: ["realworld/Hamilton5000", "d139"],
  powergrid: ["realworld/powergrid", "d139", "e095"],
  facebook: ["realworld/facebook", "c4b1", "c4b1"],
  grqc: ["realworld/grqc", "c4b1", "e095"],
  hepph: ["realworld/hepph", "d139"],
  condmat: ["realworld/condmat", "d139"],
} satisfies Record<string, Instance>;
type Instance = [path: string, edges: Commit, costs?: Commit];

const inSupplement = (commit: Commit, path: string) =>
  onGitHub("INFORMSJoC/2022.0130", COMMITS[commit], `data/${path}`);

export function criticalNodeSource(name: keyof typeof CRITICAL_NODES) {
  const [path, commit] = CRITICAL_NODES[name];
  return inSupplement(commit, `${path}.txt`);
}

/** One cost a line, in the order of the nodes. */
export function costTable(text: string): string {
  const costs = text.trim().split(/\s+/);
  return `id,cost\n${costs.map((cost, node) => `${node},${cost}\n`).join("")}`;
}

function criticalNodes([name, [path, edges, costs]]: [string, Instance]): Dataset[] {
  const credit = "The supplement of Zhou et al. (INFORMSJoC/2022.0130, MIT licence)";
  const network: Dataset = {
    name: `cnp-${name}`,
    credit,
    sources: [inSupplement(edges, `${path}.txt`)],
    files: [`data/dismantling/cnp-${name}.txt.gz`],
    prepare: (bytes) => [writeEdgeList(readAdjacencyList(bytes.toString()))],
  };
  if (costs === undefined) return [network];
  const table: Dataset = {
    name: `cnp-${name}-costs`,
    credit,
    sources: [inSupplement(costs, `weighted_${path}.txt_weight.txt`)],
    files: [`data/dismantling/cnp-${name}.costs.csv`],
    prepare: (bytes) => [costTable(bytes.toString())],
  };
  return [network, table];
}

const MIND = [
  "real/bio/arenas-meta",
  "real/bio/foodweb-baywet",
  "real/bio/maayan-vidal",
  "example/dblp-cite",
  "real/information/dimacs10-polblogs",
  "real/social/librec-ciaodvd-trust",
  "real/tech/eu-powergrid",
  "real/tech/internet-topology",
  "real/tech/opsahl-openflights",
  "real/tech/roads-california",
];

function mind(path: string): Dataset {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return {
    name,
    credit: "From MIND's repository (Tian et al., AAAI 2026, MIT licence), which names each network's origin",
    sources: [
      onGitHub("HaozheTian/MIND-ND", "dc30eeabf1e8c056ac37a0722cf08ff984df6c9e", `graphs/${path}.pkl`),
    ],
    files: [`data/dismantling/${name}.txt.gz`],
    prepare: (bytes) => [writeEdgeList(readPickledGraph(bytes))],
  };
}

/** FINDER's own repository holds no networks, so these are the copies of others who built on it. */
const FINDER = {
  Crime: onGitHub(
    "RuichenCao/RL-TGF",
    "2802f8724aa8e2dff317be06ec0e0176876f3c8e",
    "code/data/real/Crime.txt",
  ),
  Enron: onGitHub(
    "RuichenCao/RL-TGF",
    "2802f8724aa8e2dff317be06ec0e0176876f3c8e",
    "code/data/real/Enron.txt",
  ),
  "HI-II-14": onGitHub(
    "faraz2023/FINDER",
    "b05d94bf744cf9ea493d3289759be13902d498e4",
    "data/real/HI-II-14.txt",
  ),
};

export const RECORDS: Dataset[] = [
  ...Object.entries<Instance>(CRITICAL_NODES).flatMap(criticalNodes),
  ...MIND.map(mind),
  ...Object.entries(FINDER).map(([name, copy]) => ({
    name: `finder-${name}`,
    credit: "A copy of a network of FINDER (Fan et al. 2020), whose terms we do not know",
    sources: [copy],
    files: [`data/dismantling/finder-${name}.txt.gz`],
    prepare: (bytes: Buffer) => [writeEdgeList(readEdgeList(bytes.toString()))],
  })),
];
