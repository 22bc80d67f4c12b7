import { DEFAULT_LEASE_SECONDS, LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { type Command, Option } from "commander";
import { DEFAULT_DRAIN_SECONDS, DEFAULT_HTTP_HOST, ENVIRONMENT, HTTP_PATHS } from "../cluster/settings.ts";
import { wholeNumber } from "./flag-values.ts";
import { addRequiredNatsFlags, type NatsFlags } from "./nats-flags.ts";
import { MAX_THREADS } from "./run-flags.ts";

export interface ServiceFlags extends NatsFlags {
  readonly lease?: number;
  readonly httpPort?: number;
  readonly httpHost: string;
  readonly logLevel: string;
}

export interface WorkerFlags extends ServiceFlags {
  readonly threads?: number;
  readonly drain: number;
}

const A_DAY_IN_SECONDS = 86_400;

const WORKER_EXAMPLES = `
Examples:
  gnna worker --nats nats://127.0.0.1:4222
  GNNA_NATS_TOKEN=... gnna worker --nats tls://nats.example.org --threads 8 --http-port 9464`;

export function addClusterCommands(program: Command): void {
  const worker = program
    .command("worker")
    .description("run tasks for a cluster, until stopped")
    .addOption(
      new Option("--threads <count>", "tasks to run at once (default: one for each CPU it may use)")
        .env(ENVIRONMENT.threads)
        .argParser(wholeNumber(1, MAX_THREADS)),
    )
    .addOption(
      new Option("--drain <seconds>", "after SIGTERM, how long tasks may run on before they are handed back")
        .env(ENVIRONMENT.drain)
        .argParser(wholeNumber(0, A_DAY_IN_SECONDS))
        .default(DEFAULT_DRAIN_SECONDS),
    )
    .addHelpText("after", WORKER_EXAMPLES)
    .action(async (flags: WorkerFlags) => (await import("../actions/worker.ts")).worker(flags));
  addServiceFlags(worker);
}

function addServiceFlags(command: Command): void {
  const paths = Object.values(HTTP_PATHS).join(", ");
  const lease = `how long a silent worker keeps its tasks, and a silent coordinator its studies; it holds for the whole namespace (default: as it is, or ${DEFAULT_LEASE_SECONDS})`;
  command
    .addOption(
      new Option("--lease <seconds>", lease)
        .env(ENVIRONMENT.lease)
        .argParser(wholeNumber(LEAST_LEASE_SECONDS, A_DAY_IN_SECONDS)),
    )
    .addOption(
      new Option("--http-port <port>", `serve ${paths}; 0 picks a free port (default: serve nothing)`)
        .env(ENVIRONMENT.httpPort)
        .argParser(wholeNumber(0, 65_535)),
    )
    .addOption(
      new Option("--http-host <address>", "the address to serve them on")
        .env(ENVIRONMENT.httpHost)
        .argParser((text) => text || DEFAULT_HTTP_HOST)
        .default(DEFAULT_HTTP_HOST),
    )
    .addOption(
      new Option("--log-level <level>", "the least level of the JSON logs on stderr")
        .env(ENVIRONMENT.logLevel)
        .choices(["debug", "info", "warn", "error"])
        .default("info"),
    );
  addRequiredNatsFlags(command);
}
