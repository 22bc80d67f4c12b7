// The options that the library's functions share.

import { parseOptions, switchSchema } from "@gnna/api/problem/options.ts";
import type { ModelName, ModelParameters } from "@gnna/core/models/settings.ts";
import type { Progress } from "@gnna/core/run/run-context.ts";
import { coded, spell } from "@gnna/core/spelling.ts";
import { type Coded, option, refusal } from "@gnna/core/wording.ts";
import { NAMESPACE_PATTERN } from "@gnna/protocol/names.ts";
import { z } from "zod";
import { MAX_THREADS, MOST_REPLICAS } from "../flags/cluster-settings.ts";
import type { RunSettings } from "../run/with-run.ts";

export interface RunOptions<Report = Progress> {
  /** Local threads. Defaults to one for each CPU. */
  readonly threads?: number;
  /** Runs on the workers behind this NATS server, not on local threads. */
  readonly nats?: string | NatsOptions;
  /** If it throws, the call stops and rejects with that error. */
  readonly onProgress?: (progress: Report) => void;
  /** Hears what concerns the run and not its result, such as a wait for workers. */
  readonly onNotice?: (text: string, notice: Coded) => void;
  /** Aborting ends the threads, and the call rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** `creds`, `ca`, `cert` and `key` are paths of files. */
interface NatsOptions
  extends Partial<
    Record<"namespace" | "creds" | "token" | "user" | "password" | "ca" | "cert" | "key", string>
  > {
  readonly url: string;
  readonly replicas?: number;
}

/** A rate that is left out comes from each node's attribute of that name. */
export interface CommonOptions extends Readonly<ModelParameters>, RunOptions {
  readonly model: ModelName;
  /** For a graphology graph: the edge attribute that holds the weights, or "count" for parallel edges. */
  readonly edgeWeight?: string;
  /** What each item costs: a node attribute, for plans of edges an edge attribute, or "degree". */
  readonly cost?: string;
  /** The same seed gives the same result on any number of threads. Defaults to 1. */
  readonly seed?: number;
}

const text = z.string({ error: "must be text" }).min(1, { error: "must not be empty" });
const count = (most: number) => {
  const error = `must be a whole number from 1 to ${most.toLocaleString("en-US")}`;
  return z.int({ error }).min(1, { error }).max(most, { error }).optional();
};
const natsSchema = z.strictObject(
  {
    url: text,
    namespace: text
      .regex(NAMESPACE_PATTERN, { error: "must be 1 to 32 lower-case letters, digits and hyphens" })
      .optional(),
    replicas: count(MOST_REPLICAS),
    ...Object.fromEntries(
      ["creds", "token", "user", "password", "ca", "cert", "key"].map((key) => [key, text.optional()]),
    ),
  },
  { error: "must be a URL, or an object with one" },
);
const runSchema = z.object({ threads: count(MAX_THREADS), nats: natsSchema.optional() });

export const outputSchema = z.strictObject({ out: text.optional(), force: switchSchema.optional() });

/** Parts the options into how to run and the rest. */
export function splitOptions<Options extends RunOptions<never>>(options: Options) {
  const { threads, nats: given, onProgress, onNotice, signal, ...rest } = options ?? ({} as Options);
  const nats = typeof given === "string" ? { url: given } : (given as NatsOptions | undefined);
  parseOptions(runSchema, { threads, nats });
  if (nats && threads !== undefined)
    throw refusal`[conflicting-options] Give ${option("threads")} or ${option("nats")}, not both.`;
  const run = {
    threads,
    onProgress: onProgress as Options["onProgress"],
    onNotice: (notice) => onNotice?.(spell(notice, "options"), coded(notice, "options")),
    signal,
    nats: nats?.url,
    namespace: nats?.namespace,
    replicas: nats?.replicas,
    natsCreds: nats?.creds,
    natsToken: nats?.token,
    natsUser: nats?.user,
    natsPassword: nats?.password,
    natsCa: nats?.ca,
    natsCert: nats?.cert,
    natsKey: nats?.key,
  } satisfies RunSettings<never>;
  return { run, rest };
}
