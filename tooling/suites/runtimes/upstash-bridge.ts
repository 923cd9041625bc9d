// Upstash's HTTP protocol in front of a real Redis, as far as its client needs it for commands and pipelines.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { createClient } from "redis";

export interface Bridge {
  port: number;
  /** The names of each request's commands. */
  requests: string[][];
  /** Whether to carry out the next write, and then drop its connection in place of an answer. */
  losesAnswer: boolean;
  close(): void;
}

function inBase64(reply: unknown): unknown {
  if (Array.isArray(reply)) return reply.map(inBase64);
  return typeof reply === "string" && reply !== "OK" ? Buffer.from(reply).toString("base64") : reply;
}

export async function startBridge(url: string, token: string): Promise<Bridge> {
  const redis = createClient({ url, RESP: 2, disableOfflineQueue: true });
  // Tests stop Redis on purpose.
  await redis.on("error", () => {}).connect();

  const server = createServer(async (request, response) => {
    if (request.headers.authorization !== `Bearer ${token}`)
      return response.writeHead(401).end('{"error":"Unauthorized"}');
    const isPipeline = request.url === "/pipeline";
    const body = await json(request);
    const commands = ((isPipeline ? body : [body]) as unknown[][]).map((words) => words.map(String));
    bridge.requests.push(commands.map(([name]) => `${name}`));
    const encode = request.headers["upstash-encoding"] === "base64" ? inBase64 : (reply: unknown) => reply;
    const answers = await Promise.all(
      commands.map((words) =>
        redis.sendCommand(words).then(
          (reply) => ({ result: encode(reply) }),
          (error: Error) => ({ error: error.message }),
        ),
      ),
    );
    if (bridge.losesAnswer && commands.join().includes("'SET'")) {
      bridge.losesAnswer = false;
      return response.destroy();
    }
    const isFailure = !isPipeline && answers.some((answer) => "error" in answer);
    return response.writeHead(isFailure ? 400 : 200).end(JSON.stringify(isPipeline ? answers : answers[0]));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  const bridge: Bridge = {
    port: (server.address() as AddressInfo).port,
    requests: [],
    losesAnswer: false,
    close() {
      server.close();
      redis.destroy();
    },
  };
  return bridge;
}
