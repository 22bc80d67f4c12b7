import { DEFAULT_LEASE_SECONDS, LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { WorkerFlags } from "../flags/cluster-flags.ts";
import {
  DEFAULT_DASHBOARD_PORT,
  DEFAULT_DRAIN_SECONDS,
  DEFAULT_HTTP_HOST,
  ENVIRONMENT,
  HTTP_PATHS,
  MAX_THREADS,
} from "../flags/cluster-settings.ts";
import { wholeNumber } from "../flags/flag-values.ts";
import { addRequiredNatsFlags } from "../flags/nats-flags.ts";

const A_DAY_IN_SECONDS = 86_400;

const WORKER_HELP = `
Examples:
  gnna worker --nats nats://127.0.0.1:4222
  GNNA_NATS_TOKEN=... gnna worker --nats tls://nats.example.org --threads 8 --http-port 9464`;

const COORDINATOR_HELP = `
Only submitted studies need a coordinator. Several share each study, and take over when one dies.

Example:
  gnna coordinator --nats nats://127.0.0.1:4222`;

const DASHBOARD_HELP = `
It asks for no password. Put a proxy that does in front of it before you change --http-host.

Example:
  gnna dashboard --nats nats://127.0.0.1:4222    and open http://127.0.0.1:${DEFAULT_DASHBOARD_PORT}`;

const STUDY_HELP = `
Example:
  export GNNA_NATS_URL=nats://127.0.0.1:4222
  id=$(gnna submit study.yaml)
  gnna status $id --watch
  gnna fetch $id --out results
  gnna remove $id`;

export function addClusterCommands(program: Command): void {
  addServices(program);
  addStudyClients(program);
}

function addServices(program: Command): void {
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
    .addHelpText("after", WORKER_HELP)
    .action(async (flags: WorkerFlags) => (await import("../actions/worker.ts")).worker(flags));
  addServiceFlags(worker);

  const coordinator = program
    .command("coordinator")
    .description("run the studies submitted to a cluster, until stopped")
    .addHelpText("after", COORDINATOR_HELP)
    .action(async (flags) => (await import("../actions/coordinator.ts")).coordinator(flags));
  addServiceFlags(coordinator);

  const dashboard = program
    .command("dashboard")
    .description("serve a read-only page of a cluster's studies and workers, until stopped")
    .addHelpText("after", DASHBOARD_HELP)
    .action(async (flags) => (await import("../actions/dashboard.ts")).dashboard(flags));
  addHttpFlags(
    dashboard,
    portOption("the port of the page; 0 picks a free one").default(DEFAULT_DASHBOARD_PORT),
  );
}

function addStudyClients(program: Command): void {
  const client = (name: string, description: string): Command =>
    addRequiredNatsFlags(
      program
        .command(name)
        .description(description)
        .option("--json", "print one JSON object instead of text")
        .addHelpText("after", STUDY_HELP),
    );
  const ID = "the id that submit printed";

  client("submit", "upload a study and its networks to a cluster, and print its id")
    .argument("<study>", "the study file, as for sweep")
    .action(async (file, flags) => (await import("../actions/submit.ts")).submit(file, flags));
  client("status", "show a cluster's studies and workers, or one study's progress and best values")
    .argument("[id]", ID)
    .option("--watch", "follow until the end; exit with 1 if the study named fails or is cancelled")
    .action(async (id, flags) => (await import("../actions/status.ts")).status(id, flags));
  client("fetch", "write a finished study's folder, as sweep would")
    .argument("<id>", ID)
    .option("--out <folder>", "where results.csv, plans and the report go (default: gnna-out/ID)")
    .option("--partial", "write what is finished so far, of a study that is running, cancelled or failed")
    .option("--force", "replace the results of another study in that folder")
    .action(async (id, flags) => (await import("../actions/fetch.ts")).fetchStudy(id, flags));
  client("cancel", "stop a submitted study, and keep what it has finished")
    .argument("<id>", ID)
    .action(async (id, flags) => (await import("../actions/change-study.ts")).cancel(id, flags));
  client("retry", "run the failed or unfinished cells of a study that has ended")
    .argument("<id>", ID)
    .action(async (id, flags) => (await import("../actions/change-study.ts")).retry(id, flags));
  client("remove", "delete a study that has ended, with its networks and results, from the cluster")
    .argument("<id>", ID)
    .action(async (id, flags) => (await import("../actions/change-study.ts")).remove(id, flags));
}

function addServiceFlags(command: Command): void {
  const paths = Object.values(HTTP_PATHS).join(", ");
  const lease = `how long a silent worker keeps its tasks, and a silent coordinator its studies; it holds for the whole namespace (default: as it is, or ${DEFAULT_LEASE_SECONDS})`;
  command.addOption(
    new Option("--lease <seconds>", lease)
      .env(ENVIRONMENT.lease)
      .argParser(wholeNumber(LEAST_LEASE_SECONDS, A_DAY_IN_SECONDS)),
  );
  const storage =
    "the most that the namespace may store on each NATS server, such as 12GB (default: as it is, or no limit)";
  command.addOption(new Option("--storage <size>", storage).env(ENVIRONMENT.storage).argParser(size));
  addHttpFlags(command, portOption(`serve ${paths}; 0 picks a free port (default: serve nothing)`));
}

/** The units are powers of 1,024, as in NATS's own configuration. */
function size(text: string): number {
  const [, count, unit] = text.toUpperCase().match(/^([1-9]\d{0,5}) ?([MGT])B$/) ?? [];
  if (unit === undefined)
    throw new InvalidArgumentError("It must be a whole number of MB, GB or TB, such as 12GB.");
  return Math.min(Number.MAX_SAFE_INTEGER, Number(count) * 1024 ** (2 + "MGT".indexOf(unit)));
}

function portOption(help: string): Option {
  return new Option("--http-port <port>", help).env(ENVIRONMENT.httpPort).argParser(wholeNumber(0, 65_535));
}

function addHttpFlags(command: Command, port: Option): void {
  command
    .addOption(port)
    .addOption(
      new Option("--http-host <address>", "the address to serve on")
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
