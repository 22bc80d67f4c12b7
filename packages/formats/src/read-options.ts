import { z } from "zod";
import { DATE_ORDERS, FORMATS, TIME_UNITS } from "./format-names.ts";

const column = z.union([z.string().min(1), z.int().min(1)]);

/** How to read a network. Whatever is left out is found from the file's content. */
export const readOptionsSchema = z.strictObject({
  nodes: z.string().min(1).optional().describe("The path of a node table: CSV or .xlsx, one row a node"),
  idColumn: column.optional().describe("The node table's id column, by name or by number from 1"),
  format: z.enum(FORMATS).optional().describe("The format of the network file"),
  columns: z
    .array(column)
    .length(2, "must name two columns, such as 3,5 or from,to")
    .optional()
    .describe("The two endpoint columns of an edge list, by name or by number from 1"),
  edgeWeight: column
    .optional()
    .describe(
      'The weights of edges: a column or attribute, or "count" for the number of rows that a pair has',
    ),
  timeColumn: column.optional().describe("The column that holds the time of each contact: numbers or dates"),
  timeUnit: z.enum(TIME_UNITS).optional().describe("The unit of times that are plain numbers"),
  dateOrder: z.enum(DATE_ORDERS).optional().describe("Whether 01/02/2024 has the day or the month first"),
  separator: z.string().min(1).optional().describe('What parts the columns: a character, "tab" or "space"'),
  header: z.boolean().optional().describe("Whether the first row of the network file names its columns"),
  bipartite: z
    .boolean()
    .optional()
    .describe("Whether the two ends of an edge are numbered apart, as users and items"),
  skipLines: z.int().min(0).optional().describe("Lines to pass over at the top of the network file"),
  encoding: z.string().min(1).optional().describe("The encoding of files that are not Unicode"),
});
export type ReadOptions = z.infer<typeof readOptionsSchema>;

/** The options, and what a problem asks of the file besides. */
export interface ReadRequest extends ReadOptions {
  /**
   * A column that must hold a cost for every item. For edges it becomes the edge column "cost". A node
   * column keeps its own name, in lower case.
   */
  readonly cost?: { readonly of: "nodes" | "edges"; readonly column: string };
  /** Whether a node table will be joined, which must list every node. */
  readonly hasNodeTable?: boolean;
}
