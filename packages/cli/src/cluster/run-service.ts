// What the worker, the coordinator and the dashboard have in common: JSON logs, probes, metrics and an orderly stop.
import type { Server } from "node:http";
import type { Broker, BrokerSettings } from "@gnna/protocol/broker.ts";
import type { Link } from "@gnna/protocol/link.ts";
import { OBSTACLES } from "@gnna/protocol/obstacles.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";
import { destination, type Logger, pino, stdTimeFunctions } from "pino";
import { collectDefaultMetrics } from "prom-client";
import { STOP_SIGNALS } from "../files/output-files.ts";
import type { ServiceFlags } from "../flags/cluster-flags.ts";
import { type Pages, serveEndpoints } from "./http-endpoints.ts";
import { Metrics } from "./metrics.ts";
import { openBroker } from "./open-broker.ts";

interface Surroundings {
  readonly broker: Broker;
  readonly log: Logger;
  readonly metrics: Metrics;
}

interface Service {
  /** Logged when the service is ready. */
  readonly details: object;
  /** False while it takes no work, for a reason of its own. */
  isFit?(): boolean;
  readonly pages?: Pages;
  /** `hurry` resolves on a second signal, or when the broker has shut the service out. */
  stop(hurry: Promise<unknown>): Promise<void>;
}

/** Runs a service until SIGTERM or Ctrl-C. */
export async function runService(
  name: string,
  flags: ServiceFlags,
  start: (surroundings: Surroundings) => Service,
  { mustExist }: Pick<BrokerSettings, "mustExist"> = {},
): Promise<void> {
  const formatters = { level: (level: string) => ({ level }) };
  const options = { name, level: flags.logLevel, formatters, timestamp: stdTimeFunctions.isoTime };
  const log = pino(options, destination({ dest: process.stderr.fd, sync: true }));
  const metrics = new Metrics();
  let isReady = (): boolean => false;
  let pages: Pages | undefined;
  let http: Server | undefined;
  let broker: Broker | undefined;
  try {
    if (flags.httpPort !== undefined) {
      const { registry } = metrics;
      collectDefaultMetrics({ register: registry });
      const serve: Pages = async (request, path) => pages?.(request, path);
      http = await serveEndpoints(flags.httpHost, flags.httpPort, registry, () => isReady(), serve);
    }
    const onLink = (link: Link): void => reportOn(link, log, metrics);
    broker = await openBroker(flags, {
      leaseSeconds: flags.lease,
      storageBytes: flags.storage,
      mustExist,
      onLink,
    });
    const { link } = broker;
    const { lost } = link;

    const service = start({ broker, log, metrics });
    const stopped = nextSignal();
    pages = service.pages;
    isReady = () => link.connected && !link.obstacles.has("unavailable") && (service.isFit?.() ?? true);
    const { namespace } = flags;
    log.info({ ...service.details, version: CLUSTER_VERSION, namespace, http: http?.address() }, "ready");

    const failure = await Promise.race([stopped, lost]);
    isReady = () => false;
    const hurry = Promise.race([nextSignal(), lost]);
    log.info("stopping");
    await service.stop(hurry);
    if (failure) throw failure;
    log.info("stopped");
  } finally {
    await broker?.close();
    http?.close().closeAllConnections();
  }
}

function reportOn(link: Link, log: Logger, metrics: Metrics): void {
  const { obstacles } = link;
  link.on("down", () => log.warn("lost the connection to NATS"));
  link.on("up", () => log.info("connected to NATS again"));
  obstacles.on("met", (obstacle) => log.warn({ obstacle, reason: OBSTACLES[obstacle].met }, "paused"));
  obstacles.on("cleared", (obstacle) => log.info({ obstacle }, "resumed"));
  metrics.gauge("gnna_nats_connected", "1 while the broker is connected", () => Number(link.connected));
  metrics.gauge("gnna_nats_unavailable", "1 while it is connected, but JetStream does not answer", () =>
    Number(obstacles.has("unavailable")),
  );
  metrics.gauge("gnna_nats_full", "1 while it refuses writes for lack of room", () =>
    Number(obstacles.has("full")),
  );
}

function nextSignal(): Promise<undefined> {
  return new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, () => resolve(undefined));
  });
}
