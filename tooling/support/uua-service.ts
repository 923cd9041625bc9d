// Starts the built uua command on loopback, set up as the Go service was when it was recorded.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { folderWith, type Running, root, start } from "./processes.js";
import { readVectors } from "./vectors/files.js";

export const recording = readVectors<{ config: { pass: string; salt: string }; rsaKey: { $hex: string } }>(
  "uua-server",
);
export const ALICE = { user: "alice", pass: "wonder" };

export interface Service extends Running {
  url: string;
  post(route: "login" | "verify", body: object | string, headers?: Record<string, string>): Promise<Response>;
}

export function recordedFiles(): Record<string, string | Uint8Array> {
  return {
    "uua.json": JSON.stringify({ ...recording.config, "sign-key": "key.der" }),
    "key.der": Buffer.from(recording.rsaKey.$hex, "hex"),
  };
}

export interface Surroundings {
  env?: Record<string, string>;
  /** The path of another Node to run it on. */
  node?: string;
  /** Flags for Node itself. */
  nodeArgs?: string[];
}

/** It sees none of the caller's variables or config files. */
export function launch(args: string[], files = recordedFiles(), around: Surroundings = {}): Running {
  const cwd = folderWith(files);
  const env = { ADDR: "127.0.0.1:0", XDG_CONFIG_HOME: cwd, ...around.env };
  const program = [...(around.nodeArgs ?? []), `${root}packages/uua-server/dist/uua.js`];
  return start(around.node ?? process.execPath, [...program, ...args], { cwd, env });
}

export async function startService(...setup: Partial<Parameters<typeof launch>>): Promise<Service> {
  const [args = [], files, around] = setup;
  const running = launch(args, files, around);
  const [url] = await running.printed(/https?:\/\/127\.0\.0\.1:\d+(?=")/);
  const post: Service["post"] = (route, body, headers) =>
    fetch(`${url}/api/v1/${route}`, {
      method: "POST",
      headers,
      body: typeof body === "string" || body instanceof Buffer ? body : JSON.stringify(body),
    });
  return { ...running, url, post };
}

// Loaded into the service from outside, so that the product needs no route for it.
const PROBE = `
  process.stdin.on("data", (id) => {
    const { user, system } = process.cpuUsage();
    if (String(id).startsWith("memory")) gc(), gc();
    const { heapUsed, external, rss } = process.memoryUsage();
    console.log(id + " " + JSON.stringify({ cpuMicros: user + system, heldBytes: heapUsed + external, rss }));
  });`;

/** A service that is started with these can be asked for its `usage`. */
export const PROBED: Surroundings = {
  nodeArgs: ["--expose-gc", "--import", `data:text/javascript,${encodeURIComponent(PROBE)}`],
};

/** The CPU time of all its threads so far, and its memory. Asking for "memory" collects the garbage first. */
export async function usage(
  service: Running,
  of: "cpu" | "memory",
): Promise<{ cpuMicros: number; heldBytes: number; rss: number }> {
  const id = `${of}-${randomUUID()}`;
  service.child.stdin.write(id);
  const [, json = ""] = await service.printed(new RegExp(`${id} (.*)\n`));
  return JSON.parse(json);
}

/** Sends a login with pings pipelined behind it, and resets the connection while they wait for their turn. */
export async function dropConnection({ url }: Service, pings: number): Promise<void> {
  const ping = "GET /ping HTTP/1.1\r\nHost: a\r\n\r\n";
  const body = JSON.stringify(ALICE);
  const login = `POST /api/v1/login HTTP/1.1\r\nHost: a\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  // The reply to the first ping shows that the service has read the rest.
  socket.write(ping + login + ping.repeat(pings));
  await once(socket, "data");
  await once(socket.resetAndDestroy(), "close");
}
