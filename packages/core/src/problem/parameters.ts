// A parameter is a zod schema with a description. Its flag, its study key and its library option come from that.
import { z } from "zod";

export interface ParameterWords {
  /** For help and the study file's schema. */
  readonly description: string;
  /** Stands for the value in help, such as "chance". */
  readonly valueName: string;
  /** Stands for the parameter in a report's titles. Without one, they use its name. */
  readonly symbol?: string;
  /** What a title says when the parameter is left out. Without it, the title says nothing. */
  readonly whenUnset?: string;
  /** Set if it changes only when things happen. A score then depends on it only in a replay. */
  readonly isAboutTiming?: boolean;
  /**
   * What the model gets in place of the user's text. For "nodes", text that is no amount names a file, and becomes
   * a NodeList. For "groups", it names a node column, and becomes a Grouping.
   */
  readonly loadsAs?: "nodes" | "groups";
}

/** Tasks know no ids, so they get the nodes' numbers. `name` says where the list came from. */
export const nodeListSchema = z.strictObject({ name: z.string(), nodes: z.array(z.int().min(0)) });
export type NodeList = z.infer<typeof nodeListSchema>;

/** The dataset then has each node's place in `labels`: see network/groups.ts. */
export const groupingSchema = z.strictObject({ name: z.string(), labels: z.array(z.string()) });
export type Grouping = z.infer<typeof groupingSchema>;

/** A parameter's value in a name or a title. */
export function textOf(value: unknown): string {
  return typeof value === "object" ? (value as NodeList | Grouping).name : String(value);
}

const wordsOfParameter = z.registry<ParameterWords>();

/** Every parameter is optional in its schema. A model asks for what it lacks once it has seen the node columns. */
export function parameter<Schema extends z.ZodType>(schema: Schema, words: ParameterWords) {
  const optional = schema.optional();
  wordsOfParameter.add(optional as z.ZodType, words);
  return optional;
}

export function wordsOf(schema: z.ZodType): ParameterWords {
  const words = wordsOfParameter.get(schema);
  if (words === undefined) throw new Error("A model's parameters must be made with parameter().");
  return words;
}
