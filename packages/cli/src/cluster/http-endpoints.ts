import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { option, refusal } from "@gnna/core/wording.ts";
import type { Registry } from "prom-client";
import { HTTP_PATHS } from "../flags/cluster-settings.ts";

export interface Reply {
  readonly status: number;
  readonly body: string;
  readonly headers?: Record<string, string>;
}

/** Resolves to undefined for a path that it does not know. */
export type Pages = (request: IncomingMessage, path: string) => Promise<Reply | undefined>;

/** Serves the probes, the metrics and any pages. Health asks nothing of the broker: a restart would not bring it back. */
export async function serveEndpoints(
  host: string,
  port: number,
  metrics: Registry,
  isReady: () => boolean,
  pages: Pages,
): Promise<Server> {
  async function answer(request: IncomingMessage): Promise<Reply> {
    const [path] = (request.url ?? "").split("?");
    if (path === HTTP_PATHS.health) return { status: 200, body: "ok\n" };
    if (path === HTTP_PATHS.readiness) {
      return isReady() ? { status: 200, body: "ready\n" } : { status: 503, body: "not ready\n" };
    }
    if (path === HTTP_PATHS.metrics) {
      return { status: 200, body: await metrics.metrics(), headers: { "content-type": metrics.contentType } };
    }
    return (await pages(request, path)) ?? { status: 404, body: "not found\n" };
  }
  const server = createServer(async (request, response) => {
    const { status, body, headers } = await answer(request);
    const plain = { "content-type": "text/plain", "x-content-type-options": "nosniff" };
    response.writeHead(status, { ...plain, ...headers }).end(body);
  });
  await once(server.listen(port, host), "listening").catch((error: NodeJS.ErrnoException) => {
    throw refusal`[cannot-listen] Cannot listen on ${{ host }}:${{ port }} (${{ reason: error.code }}). Change
      ${option("httpPort")} or ${option("httpHost")}.`;
  });
  return server;
}
