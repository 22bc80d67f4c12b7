// results.csv: one row a cell. It holds no times and no paths of the machine, so equal studies give equal bytes.
import { PARAMETERS } from "@gnna/core/models/settings.ts";
import { textOf } from "@gnna/core/problem/parameters.ts";
import type { ProblemSettings } from "@gnna/core/problem/problem.ts";
import { networkOf } from "@gnna/core/study/prepared-study.ts";
import type { CellRecord, ExperimentRecord, StudyResult } from "@gnna/core/study/study-result.ts";
import { type CsvCell, formatCsv } from "@gnna/formats/write-csv.ts";

interface Row {
  readonly experiment: ExperimentRecord;
  readonly network: StudyResult["networks"][number];
  readonly cell: CellRecord;
}

const COLUMNS: Record<string, (row: Row) => CsvCell> = {
  experiment: ({ experiment }) => experiment.name,
  network: ({ network }) => network.name,
  nodes: ({ network }) => network.nodes,
  edges: ({ network }) => network.edges,
  model: ({ experiment }) => experiment.settings.model,
  target: ({ experiment }) => experiment.settings.target,
  beta: ({ experiment }) => experiment.settings.beta,
  mu: ({ experiment }) => experiment.settings.mu,
  // A plan for a target has the budget that it turned out to need.
  budget: ({ cell }) => cell.budget ?? cell.cost ?? cell.size,
  budget_share: ({ experiment, network, cell }) => {
    const budget = cell.budget ?? cell.cost ?? cell.size;
    return budget && budget / (experiment.totalCost ?? network[experiment.settings.target]);
  },
  method: ({ cell }) => cell.method,
  seed: ({ cell }) => cell.seed,
  objective: ({ cell }) => cell.objective,
  walk_objective: ({ cell }) => cell.walk?.objective,
  no_plan_objective: ({ experiment }) => experiment.outcome.unprotected,
  simulated: ({ cell }) => cell.simulated?.mean,
  simulated_se: ({ cell }) => cell.simulated?.standardError,
  simulated_low: ({ cell }) => cell.simulated?.low,
  simulated_high: ({ cell }) => cell.simulated?.high,
  died_out: ({ cell }) => cell.simulated?.diedOut,
  compared_with: ({ cell }) => cell.simulated?.difference?.baseline,
  difference: ({ cell }) => cell.simulated?.difference?.mean,
  difference_se: ({ cell }) => cell.simulated?.difference?.standardError,
  plan: ({ cell }) => cell.plan,
  note: ({ cell }) => cell.note,
  error: ({ cell }) => cell.error,
};

/** One for each further setting that some experiment has, such as first_cases. */
function settingColumns(experiments: readonly ExperimentRecord[]): typeof COLUMNS {
  const cellOf = ({ settings }: ExperimentRecord, key: string): CsvCell => {
    const value = (settings as ProblemSettings)[key];
    if (value === undefined || typeof value === "number") return value;
    return Array.isArray(value) ? value.join(" ") : textOf(value);
  };
  return Object.fromEntries(
    [...Object.keys(PARAMETERS), "features"]
      .filter((key) => !(key in COLUMNS) && experiments.some((each) => cellOf(each, key) !== undefined))
      .map((key) => [
        key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
        ({ experiment }: Row) => cellOf(experiment, key),
      ]),
  );
}

export function formatResults(result: StudyResult): string {
  const { experiments } = result;
  const columns: typeof COLUMNS = {
    ...COLUMNS,
    ...(experiments.some(({ until }) => until?.length) && { until: ({ cell }) => cell.until }),
    ...(experiments.some(({ settings }) => settings.cost) && { cost: ({ cell }) => cell.cost }),
    ...(experiments.some(({ order }) => order) && { area: ({ cell }) => cell.curve?.area }),
    ...settingColumns(experiments),
  };
  const rows = result.experiments.flatMap((experiment) => {
    const network = networkOf(result, experiment);
    return experiment.outcome.cells.map((cell) =>
      Object.values(columns).map((column) => column({ experiment, network, cell })),
    );
  });
  return formatCsv(Object.keys(columns), rows);
}
