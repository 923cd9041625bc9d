// Starts the built uua command on loopback, set up as the Go service was when it was recorded.
import { readVectors } from "../vectors/files.js";
import { folderWith, type Running, root, start } from "./processes.js";

export const recording = readVectors<{ config: object; rsaKey: { $hex: string } }>("uua-server");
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

/** It sees none of the caller's variables or config files. */
export function launch(args: string[], files = recordedFiles()): Running {
  const cwd = folderWith(files);
  const env = { ADDR: "127.0.0.1:0", XDG_CONFIG_HOME: cwd };
  return start(process.execPath, [`${root}packages/uua-server/dist/uua.js`, ...args], { cwd, env });
}

export async function startService(args: string[] = [], files = recordedFiles()): Promise<Service> {
  const running = launch(args, files);
  const [url] = await running.printed(/https?:\/\/127\.0\.0\.1:\d+(?=")/);
  const post: Service["post"] = (route, body, headers) =>
    fetch(`${url}/api/v1/${route}`, {
      method: "POST",
      headers,
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
  return { ...running, url, post };
}
