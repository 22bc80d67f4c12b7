import { fact, message } from "@gnna/core/message.ts";
import type { Link } from "@gnna/protocol/link.ts";
import { OBSTACLES, type Obstacle } from "@gnna/protocol/obstacles.ts";
import { printNotice } from "../terminal/format.ts";

/** Says why a command waits for the broker. `waitsFor` names the obstacles that it sits out. */
export function printLinkNotices(link: Link, waitsFor: readonly Obstacle[], notify = printNotice): void {
  link.on("down", () =>
    notify(message`[connection-lost] The connection to NATS is lost. Waiting for it to return.`),
  );
  link.on("up", () => notify(message`[reconnected] Connected to NATS again.`));
  for (const event of ["met", "cleared"] as const) {
    link.obstacles.on(event, (obstacle) => {
      if (waitsFor.includes(obstacle))
        notify({ code: `obstacle-${event}`, ...fact({ obstacle }, OBSTACLES[obstacle][event]) });
    });
  }
}
