// The port's process. Nothing that it does may hang the command, fill its memory, or outlive it.
import { spawn } from "node:child_process";
import { constants } from "node:os";
import { type Duration, decodeUtf8, formatDuration, fromBytes } from "@tokenport/core-crypto";
import { type Ask, clip, PortFault } from "./protocol.js";

export interface Program {
  hasStarted: boolean;
  ask: Ask;
  /** Closes its input and lets it end. Rejects if it has printed more than its answers. */
  finish(): Promise<void>;
  /** Ends it at once, with the processes that it started. */
  stop(): void;
  /** The end of what it has written to standard error. */
  errorOutput(): string;
}

const LONGEST_ANSWER = 1_048_576;
const ERROR_OUTPUT_KEPT = 4096;
/** The milliseconds that a program has to end, once its input or its output is closed. */
const GRACE = 2000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const HAS_PROCESS_GROUPS = process.platform !== "win32";
const NEWLINE = 0x0a;

function exitOnSignal(signal: (typeof SIGNALS)[number]): never {
  process.exit(128 + constants.signals[signal]);
}

export function startProgram(command: string, args: string[], timeout: Duration): Program {
  // In a group of its own, it can be ended together with its children, such as the one that `go run` starts.
  const child = spawn(command, args, { detached: HAS_PROCESS_GROUPS });
  let output = Buffer.alloc(0);
  let errors = Buffer.alloc(0);
  /** Why no further answer can come. */
  let ending: string | undefined;
  let isKilled = false;
  let wake = (): void => {};

  function end(reason: string): void {
    ending ??= reason;
    wake();
  }

  function kill(): void {
    // Once a group is gone, its number may be given to another.
    if (isKilled || child.pid === undefined) return;
    isKilled = true;
    try {
      process.kill(HAS_PROCESS_GROUPS ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }

  /** Gives false if the time runs out first. */
  function waitFor(isReady: () => boolean, ms: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms, false);
      wake = () => {
        if (!isReady()) return;
        clearTimeout(timer);
        resolve(true);
      };
      wake();
    });
  }

  // Its group is not the terminal's, so Ctrl-C reaches only us.
  process.on("exit", kill);
  for (const signal of SIGNALS) process.on(signal, exitOnSignal);

  child.on("error", (error: NodeJS.ErrnoException) => end(`could not be started (${error.code})`));
  // Its children would hold the pipes open, and so delay "close".
  child.on("exit", kill);
  child.on("close", (status, signal) =>
    end(signal ? `was ended by ${signal}` : `stopped with status ${status}`),
  );
  // A write fails if it has stopped, which "close" tells better.
  child.stdin.on("error", () => {});
  child.stdout.on("end", () => setTimeout(end, GRACE, "closed its output").unref());
  child.stdout.on("data", (chunk: Buffer) => {
    if (output.length <= LONGEST_ANSWER) output = Buffer.concat([output, chunk]);
    wake();
  });
  child.stderr.on("data", (chunk: Buffer) => {
    errors = Buffer.concat([errors, chunk]).subarray(-ERROR_OUTPUT_KEPT);
  });

  function refuseSurplus(): void {
    if (output.length === 0) return;
    const surplus = JSON.stringify(clip(output.toString(), 200));
    throw new PortFault(`printed more than one line for a request: ${surplus}`);
  }

  return {
    hasStarted: child.pid !== undefined,

    async ask(request) {
      refuseSurplus();
      child.stdin.write(`${request}\n`);
      const hasNews = (): boolean =>
        output.includes(NEWLINE) || output.length > LONGEST_ANSWER || ending !== undefined;
      await waitFor(hasNews, timeout.ms);
      const length = output.indexOf(NEWLINE);
      if ((length < 0 ? output.length : length) > LONGEST_ANSWER)
        throw new PortFault(`printed an answer of over ${LONGEST_ANSWER} bytes`);
      if (length < 0) {
        const silence = `gave no answer in ${formatDuration(timeout.ns)}; end each with a line break, and flush it`;
        throw new PortFault(ending ?? silence);
      }
      const line = decodeUtf8(fromBytes(output.subarray(0, length)));
      output = output.subarray(length + 1);
      if (line === undefined) throw new PortFault("printed an answer that is not UTF-8");
      return line;
    },

    async finish() {
      child.stdin.end();
      await waitFor(() => ending !== undefined || output.length > 0, GRACE);
      refuseSurplus();
    },

    stop() {
      kill();
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
      child.unref();
      process.off("exit", kill);
      for (const signal of SIGNALS) process.off(signal, exitOnSignal);
    },

    errorOutput: () => errors.toString(),
  };
}
