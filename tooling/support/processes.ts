// Runs real programs for tests and benchmarks.
import { type ChildProcessWithoutNullStreams, type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root: string = fileURLToPath(new URL("../..", import.meta.url));

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
  stdoutBytes: Buffer;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  /** Everything that it has printed so far, on either stream. */
  output(): string;
  /** Rejects if the program ends without printing this. */
  printed(pattern: RegExp): Promise<RegExpExecArray>;
  finished: Promise<Finished>;
  stop(signal?: NodeJS.Signals): Promise<Finished>;
}

export function start(command: string, args: string[], options: SpawnOptions = {}): Running {
  const child = spawn(command, args, { ...options, stdio: "pipe" });
  const [stdout, stderr, both]: [Buffer[], Buffer[], Buffer[]] = [[], [], []];
  for (const [stream, chunks] of [
    [child.stdout, stdout],
    [child.stderr, stderr],
  ] as const) {
    stream.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      both.push(chunk);
      child.emit("output");
    });
  }
  // A program may end without reading its input.
  child.stdin.on("error", () => {});
  const output = (): string => `${Buffer.concat(both)}`;
  const finished = once(child, "close").then(([status]) => {
    const stdoutBytes = Buffer.concat(stdout);
    return { status, stdout: `${stdoutBytes}`, stderr: `${Buffer.concat(stderr)}`, stdoutBytes };
  });

  async function printed(pattern: RegExp): Promise<RegExpExecArray> {
    for (let ended = false; ; ) {
      const match = pattern.exec(output());
      if (match) return match;
      if (ended) throw new Error(`${command} ended without printing ${pattern}:\n${output()}`);
      ended = await Promise.race([once(child, "output").then(() => false), finished.then(() => true)]);
    }
  }

  function stop(signal?: NodeJS.Signals): Promise<Finished> {
    child.kill(signal);
    return finished;
  }
  return { child, output, printed, finished, stop };
}

export function run(
  command: string,
  args: string[],
  options: SpawnOptions & { input?: string | Uint8Array } = {},
): Promise<Finished> {
  const { child, finished } = start(command, args, options);
  child.stdin.end(options.input);
  return finished;
}

/** Like `run`, for a program that must succeed. Gives its standard output. */
export async function succeed(...call: Parameters<typeof run>): Promise<string> {
  const { status, stdout, stderr } = await run(...call);
  if (status !== 0)
    throw new Error(`${call[0]} ${call[1].join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

const folders: string[] = [];

/** A new folder outside the checkout, holding these files. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "tokenport-"));
  folders.push(folder);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function removeFolders(): void {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}
