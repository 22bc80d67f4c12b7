// Kept free of imports, so that help texts can list the names without loading any algorithm.

export const EDGE_BASELINES = ["degree", "betweenness", "eigenvector", "random"] as const;

export const NODE_BASELINES = [
  ...EDGE_BASELINES,
  "collective-influence",
  "adaptive-degree",
  "corehd",
  "netshield",
] as const;

const COLUMN_PREFIX = "column:";

/** The node column that a method such as "column:age" ranks by. "ifr" is short for "column:ifr". */
export function columnOfBaseline(method: string): string | undefined {
  if (method === "ifr") return method;
  return method.startsWith(COLUMN_PREFIX)
    ? method.slice(COLUMN_PREFIX.length).trim().toLowerCase()
    : undefined;
}
