// Listening, time limits, and a clean stop.
import { once } from "node:events";
import { createServer as createHttpServer, type RequestListener, type ServerResponse } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Config } from "./config/config.js";
import { errorCode, refuse } from "./config/error.js";

export interface RunningServer {
  url: string;
  /**
   * Takes no more connections, and resolves once the requests in flight are answered, or with how many
   * connections are still waiting at the deadline.
   */
  drain(): Promise<number>;
}

const DRAIN_GRACE_MS = 15_000;

export async function listen(
  { address, tls, requestTimeoutMs, idleTimeoutMs }: Config,
  handle: RequestListener,
): Promise<RunningServer> {
  const limits = {
    requestTimeout: requestTimeoutMs,
    headersTimeout: requestTimeoutMs,
    keepAliveTimeout: idleTimeoutMs,
    connectionsCheckingInterval: 500,
  };
  const server = tls
    ? createHttpsServer({ ...limits, ...tls, handshakeTimeout: requestTimeoutMs })
    : createHttpServer(limits);
  // This one ends clients that do not read their replies. A login may be silent while it queues, hence the margin.
  server.timeout = requestTimeoutMs + 60_000;

  // Kept by connection: a pipelined response that still awaits its turn is never told that the client left.
  // Replies leave in order, so a connection is busy until the response to its latest request is out.
  // Adding to a map and deleting from it for each request would triple the time spent collecting garbage.
  const connections = new Map<Socket, { latest?: ServerResponse }>();
  const unanswered = (): ServerResponse[] => [...connections.values()].flatMap(({ latest }) => latest ?? []);
  server.on(tls ? "secureConnection" : "connection", (socket: Socket) => {
    connections.set(socket, {});
    socket.on("close", () => connections.delete(socket));
  });
  server.on("request", (request, response: ServerResponse) => {
    const connection = connections.get(request.socket) ?? {};
    connection.latest = response;
    response.on("finish", () => {
      if (connection.latest === response) connection.latest = undefined;
    });
    if (!server.listening) response.setHeader("Connection", "close");
    handle(request, response);
  });

  await once(server.listen(address.port, address.host), "listening").catch((error: unknown) =>
    refuse(address, `cannot listen on ${address.host ?? ""}:${address.port} (${errorCode(error)})`),
  );
  const { address: host, family, port } = server.address() as AddressInfo;

  return {
    url: `${tls ? "https" : "http"}://${family === "IPv6" ? `[${host}]` : host}:${port}`,
    async drain() {
      server.close();
      for (const response of unanswered())
        if (!response.headersSent) response.setHeader("Connection", "close");
      // Node stops timing requests once the server is closed, so a slow client needs a deadline here.
      const deadline = performance.now() + requestTimeoutMs + DRAIN_GRACE_MS;
      do await sleep(20);
      while (unanswered().length > 0 && performance.now() < deadline);
      return unanswered().length;
    },
  };
}
