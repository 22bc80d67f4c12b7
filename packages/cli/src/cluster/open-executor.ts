import { NatsExecutor } from "@gnna/coordinator/nats-executor.ts";
import { message } from "@gnna/core/message.ts";
import type { Executor } from "@gnna/core/run/executor.ts";
import { Roster } from "@gnna/protocol/presence.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";
import type { NatsFlags } from "../flags/nats-flags.ts";
import { printable, printNotice } from "../terminal/format.ts";
import { printLinkNotices } from "./link-notices.ts";
import { openBroker } from "./open-broker.ts";
import { missingNotice } from "./waiting-notices.ts";

/** The executor of a run with --nats. It says why it waits, whenever it does. */
export async function openNatsExecutor(flags: NatsFlags, notify = printNotice): Promise<Executor> {
  const broker = await openBroker(flags, {
    onLink: (link) => printLinkNotices(link, ["full", "unavailable"], notify),
  });
  const roster = new Roster(broker);
  const executor = new NatsExecutor(broker, roster);
  roster.on("lost", ({ role, id }) => {
    if (role === "worker")
      notify(
        message`[worker-silent] The worker ${{ worker: printable(id) }} has fallen silent. Its tasks go to others.`,
      );
  });

  let beatsWithoutWorkers = 0;
  const watch = setInterval(() => {
    const starved = broker.link.connected && executor.unfinished > 0 && roster.threads === 0;
    beatsWithoutWorkers = starved ? beatsWithoutWorkers + 1 : 0;
    // By the second beat every live worker has been heard.
    if (beatsWithoutWorkers === 2) notify(message`[waiting] ${missingNotice("worker", roster.all())}`);
  }, HEARTBEAT_MS);

  return {
    get slots() {
      return executor.slots;
    },
    lost: broker.link.lost,
    share: (hash, packed) => executor.share(hash, packed),
    run: (task, signal) => executor.run(task, signal),
    async close() {
      clearInterval(watch);
      await executor.close();
      roster.close();
      await broker.close();
    },
  };
}
