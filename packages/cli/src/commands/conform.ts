import {
  type Case,
  conform as checkPort,
  PortFault,
  type Recordings,
  startProgram,
  writeLine,
} from "@tokenport/conform";
import { readDuration } from "@tokenport/core-crypto";
import { toJson } from "@tokenport/inspector";
import { printReport, progressLine, remarkOnErrorOutput } from "../output/conformance.js";
import { print, remark } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";

/** JSON of each format's recorded cases, which the build takes from vectors/. */
declare const RECORDED_CASES: string;
/** The manual's pages on checking a port and on the formats, which the build takes from docs/. */
declare const PORTING_MANUAL: string;

interface ConformFlags {
  strict?: boolean;
  seed?: string;
  timeout?: string;
  manual?: boolean;
  json?: boolean;
}

/** There must be a limit, because Node fires a timer of over 24 days at once. */
const LONGEST_TIMEOUT = 24 * 3_600_000;

function readUse([format = "", command, ...args]: string[], flags: ConformFlags) {
  const files: Recordings[] = JSON.parse(RECORDED_CASES);
  const recordings = files.find((file) => file.format === format);
  if (!recordings)
    throw new UsageError(`conform needs a format first: ${files.map((file) => file.format).join(", ")}`);
  if (!command) throw new UsageError("give the port's program after --, as in: -- python3 port.py");
  const { seed = "1", strict = false } = flags;
  if (!/^\d{1,15}$/.test(seed)) throw new UsageError("--seed must be a whole number of at most 15 digits");
  const timeout = readDuration("--timeout", flags.timeout ?? "30s");
  if (timeout.ms < 1 || timeout.ms > LONGEST_TIMEOUT)
    throw new UsageError("--timeout must be from 1ms to 24h");
  return { recordings, command, args, seed: Number(seed), strict, timeout };
}

export async function conform(operands: string[], flags: ConformFlags): Promise<number> {
  if (flags.manual) {
    print(flags.json ? toJson({ manual: PORTING_MANUAL }) : PORTING_MANUAL.trimEnd());
    return 0;
  }
  const { recordings, command, args, seed, strict, timeout } = readUse(operands, flags);
  const { format } = recordings;
  // A run that is cut short, as by a closed pipe, must not pass for a good port.
  process.exitCode = 2;

  const program = startProgram(command, args, timeout);
  const progress = progressLine();
  let last: Case | undefined;
  try {
    const report = await checkPort(recordings, program.ask, {
      seed,
      strict,
      onCase(check, stage, index, count) {
        last = check;
        progress.show(`${format}: ${stage} cases, ${index + 1} of ${count}`);
      },
    }).finally(progress.clear);
    last = undefined;
    await program.finish();
    if (!report.ok) remarkOnErrorOutput(program.errorOutput());
    if (flags.json) print(toJson({ format, seed, strict, ...report }));
    else printReport(report, `${format}, seed ${seed}${strict ? ", strict" : ""}`);
    return report.ok ? 0 : 1;
  } catch (fault) {
    if (!(fault instanceof PortFault)) throw fault;
    const error = `${command} ${fault.message}`;
    const asked = last && program.hasStarted ? { id: last.id, request: writeLine(last.request) } : undefined;
    if (flags.json) print(toJson({ format, seed, strict, ok: false, error, ...asked }));
    remarkOnErrorOutput(program.errorOutput());
    remark(`tokenport: ${error}.`, "bad");
    if (asked) for (const line of [`The request was that of ${asked.id}:`, asked.request]) remark(line);
    return 2;
  } finally {
    program.stop();
  }
}
