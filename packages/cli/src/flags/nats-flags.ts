import { message, option, words } from "@gnna/core/message.ts";
import { DEFAULT_NAMESPACE, NAMESPACE_PATTERN } from "@gnna/protocol/names.ts";
import { type Command, InvalidArgumentError, Option } from "commander";
import { printNotices } from "../terminal/format.ts";
import { ENVIRONMENT, MOST_REPLICAS } from "./cluster-settings.ts";
import { wholeNumber } from "./flag-values.ts";

export interface NatsFlags {
  readonly nats?: string;
  readonly namespace?: string;
  readonly replicas?: number;
  readonly natsCreds?: string;
  readonly natsToken?: string;
  readonly natsUser?: string;
  readonly natsPassword?: string;
  readonly natsCa?: string;
  readonly natsCert?: string;
  readonly natsKey?: string;
}

const GROUP = "Cluster:";

/** For commands that run on local threads unless --nats is given. The environment cannot send them away. */
export function addNatsFlags(command: Command): Command {
  const url = new Option("--nats <url>", "run on the workers behind this NATS server, not on local threads");
  return addBrokerFlags(command, url.conflicts("threads")).hook("preAction", noticeUnusedFlags);
}

function noticeUnusedFlags(command: Command): void {
  if (command.opts().nats !== undefined) return;
  const takesSisReplicas = command.options.some(({ long }) => long === "--sis-replicas");
  for (const flag of command.options.filter(({ helpGroupHeading }) => helpGroupHeading === GROUP)) {
    const name = flag.attributeName();
    if (command.getOptionValueSource(name) !== "cli") continue;
    const hint =
      name === "replicas" && takesSisReplicas
        ? words` For SIS trajectories, give ${option("replicas")}.`
        : "";
    printNotices([
      message`[option-not-used] ${option(name === "replicas" ? "natsReplicas" : name)} is not used: it is a
        setting of the cluster, and needs ${option("nats")}.${hint}`,
    ]);
  }
}

/** For commands that always need a broker. */
export function addRequiredNatsFlags(command: Command): Command {
  const url = new Option("--nats <url>", "the NATS server, or several with commas between them");
  return addBrokerFlags(command, url.env(ENVIRONMENT.nats).makeOptionMandatory());
}

function addBrokerFlags(command: Command, url: Option): Command {
  const option = (flag: string, help: string) => {
    const made = new Option(flag, help);
    return made.env(ENVIRONMENT[made.attributeName() as keyof NatsFlags]);
  };
  const options = [
    url,
    option("--namespace <name>", "keeps clusters on one broker apart")
      .argParser(namespace)
      .default(DEFAULT_NAMESPACE),
    option("--replicas <count>", "copies of each stream (default: as it is, or 1)").argParser(
      wholeNumber(1, MOST_REPLICAS),
    ),
    option("--nats-creds <file>", "a NATS credentials file"),
    option("--nats-token <token>", "a token; other users can see flags, but not the environment"),
    option("--nats-user <name>", "a user name"),
    option("--nats-password <password>", "that user's password"),
    option("--nats-ca <file>", "require TLS, and trust this certificate authority (PEM)"),
    option("--nats-cert <file>", "a client certificate (PEM)"),
    option("--nats-key <file>", "its private key (PEM)"),
  ];
  for (const each of options) command.addOption(each.helpGroup(GROUP));
  return command;
}

function namespace(text: string): string {
  if (NAMESPACE_PATTERN.test(text)) return text;
  throw new InvalidArgumentError("It must be 1 to 32 lower-case letters, digits and hyphens.");
}
