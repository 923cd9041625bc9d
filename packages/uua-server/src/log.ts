import { escapeControls } from "@tokenport/core-crypto";
import { type Logger, pino } from "pino";
import type { Config } from "./config/config.js";

export type { Logger };

function asText(json: string): string {
  const { time, level, msg, ...fields } = JSON.parse(json) as Record<string, unknown>;
  const pairs = Object.entries(fields).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  return [time, `${level}`.toUpperCase(), msg, ...pairs].join(" ");
}

/** Logs to standard error, strictly one line an event. */
export function createLog({ json, verbosity }: Config["log"]): Logger {
  return pino(
    {
      level: ["info", "debug"][verbosity] ?? "trace",
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    { write: (line) => process.stderr.write(`${escapeControls(json ? line.trimEnd() : asText(line))}\n`) },
  );
}
