/** Serving on Node. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { Listen } from "./runtime.ts";

/** Longer than a proxy keeps an idle connection, so that it never reuses one that we closed. */
const KEEP_ALIVE_MS = 130_000;
/** After a restart, thousands of agents connect at once. */
const BACKLOG = 4096;
const IDLE_CHECK_MS = 20;

export const listen: Listen = async ({ hostname, port }, handle) => {
  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS },
    getRequestListener(
      (req, { incoming: { socket } }) =>
        handle(req, {
          remoteAddr: { hostname: socket.remoteAddress ?? "0.0.0.0" },
        }),
      { hostname },
    ),
  );
  await once(server.listen(port, hostname, BACKLOG), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      // Node closes only those connections that are idle at this very moment.
      const timer = setInterval(
        () => server.closeIdleConnections(),
        IDLE_CHECK_MS,
      );
      await once(server.close(), "close");
      clearInterval(timer);
    },
  };
};
