// Workers and coordinators on a cluster, and the faults that strike them.
import { setTimeout as sleep } from "node:timers/promises";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { newId } from "@gnna/protocol/messages.ts";
import { brokenCli } from "../../test/support/broken-cli.ts";
import type { GnnaProcess } from "../../test/support/gnna-process.ts";
import type { ProcessCluster } from "../../test/support/process-cluster.ts";
import { until } from "../../test/support/until.ts";
import { newFolder } from "../shared/run.ts";

export const LEASE_SECONDS = 3;
/** How long a fault may last while it waits for its effect to show. */
const EFFECT_MS = 25_000;

/** Starts the services. `count` is told of each fault, and of each effect that showed or did not. */
export async function startServices(cluster: ProcessCluster, seed: number, count: (event: string) => void) {
  const random = randomStream("soak", seed);
  const below = (bound: number): number => Math.floor(bound * random());
  const broken = brokenCli(newFolder());
  const allCoordinators: GnnaProcess[] = [];
  const starters = {
    worker: () => cluster.worker(["--drain", 0]),
    async coordinator() {
      const started = await cluster.coordinator();
      allCoordinators.push(started);
      return started;
    },
  };
  const services = {
    worker: [await starters.worker(), await starters.worker()],
    coordinator: await Promise.all([1, 2, 3].map(starters.coordinator)),
  };
  type Role = keyof typeof services;

  async function replace(
    role: Role,
    signal: NodeJS.Signals,
    places = [below(services[role].length)],
  ): Promise<void> {
    for (const place of places) services[role][place].signal(signal);
    await Promise.all(places.map((place) => services[role][place].exited));
    await sleep(below(3000));
    for (const place of places) services[role][place] = await starters[role]();
  }

  async function freeze(role: Role): Promise<void> {
    const frozen = services[role][below(services[role].length)];
    frozen.signal("SIGSTOP");
    await sleep(1000 * LEASE_SECONDS + 1000 + below(3000));
    frozen.signal("SIGCONT");
  }

  async function restart(servers = cluster.servers, meanwhile = () => sleep(below(8000))): Promise<void> {
    await Promise.all(servers.map((server) => server.kill()));
    await meanwhile();
    await Promise.all(servers.map((server) => server.start()));
  }

  /** Waits for the effect that a fault should have, and counts whether it showed. */
  async function effect(name: string, hasShown: () => unknown): Promise<void> {
    const shown = await until(name, hasShown, EFFECT_MS).catch(() => false);
    count(shown ? name : `NOT SEEN: ${name}`);
  }

  /** Whether a service is paused by this obstacle right now. */
  function isPausedBy(obstacle: string): boolean {
    const times = (service: GnnaProcess, message: string) =>
      service.logged(message).filter((line) => line.obstacle === obstacle).length;
    return services.coordinator.some((service) => times(service, "paused") > times(service, "resumed"));
  }

  /** Takes all the room that is left for studies, checkpoints and outcomes, and then gives it back. */
  async function fillBroker(): Promise<void> {
    const { link, names } = cluster.broker;
    const ballast = [
      [`KV_${names.studyBucket}`, `$KV.${names.studyBucket}.ballast`],
      [`KV_${names.checkpointBucket}`, `$KV.${names.checkpointBucket}.ballast`],
      [`OBJ_${names.archiveBucket}`, `$O.${names.archiveBucket}.C.ballast`],
    ];
    const fits = (subject: string, size: number) =>
      link.persist(() => link.publish(`${subject}.${newId()}`, new Uint8Array(size))).catch(() => false);
    for (const [, subject] of ballast) {
      for (const size of [200_000, 10_000, 500, 0]) while (await fits(subject, size));
    }
    await effect("paused: broker full", () => isPausedBy("full"));
    await sleep(below(4000));
    for (const [stream, subject] of ballast) await link.purge(stream, `${subject}.*`);
  }

  async function addBrokenWorker(): Promise<void> {
    const worker = await cluster.worker([], { cli: broken });
    await effect("broken worker stood down", () => worker.logged("standing down").length > 0);
    await worker.kill();
  }

  const FAULTS = Object.entries({
    "worker killed": () => replace("worker", "SIGKILL"),
    "worker stopped": () => replace("worker", "SIGTERM"),
    "worker frozen": () => freeze("worker"),
    "all workers killed": () => replace("worker", "SIGKILL", [0, 1]),
    "coordinator killed": () => replace("coordinator", "SIGKILL"),
    "coordinator stopped": () => replace("coordinator", "SIGTERM"),
    "coordinator frozen": () => freeze("coordinator"),
    "NATS server killed": () => restart([cluster.servers[below(cluster.servers.length)]]),
    "all NATS servers killed": () => restart(),
    "all NATS servers but one killed": () =>
      restart(cluster.servers.toSpliced(below(cluster.servers.length), 1), () =>
        effect("paused: no quorum", () => isPausedBy("unavailable")),
      ),
    "broker filled": fillBroker,
    "broken worker added": addBrokenWorker,
  });

  async function strike(deadline: number): Promise<void> {
    const round: typeof FAULTS = [];
    while (Date.now() < deadline) {
      await sleep(1000 + below(5000));
      if (round.length === 0) round.push(...FAULTS);
      const [[name, fault]] = round.splice(below(round.length), 1);
      count(name);
      await fault();
      const dead = Object.values(services)
        .flat()
        .find(({ running }) => !running);
      if (dead) throw new Error(`A service ended by itself:\n${dead.stderr.slice(-2000)}`);
    }
  }

  return { strike, allCoordinators };
}
