// Runs a part on one build, under the caps on memory and time, and judges its report.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build as esbuild, type Plugin } from "esbuild";
import { folderWith, root, start } from "../../support/processes.js";
import { type Build, demand, emptyReport, type Part, type Report } from "./part.js";

export const HEAP_MIB = 256;
/** The heap's cap does not cover buffers, so the peak of the whole process is held to this. */
export const PROCESS_MIB = 512;

// The cores are all in use, so helper threads would only add to the processor time that growth is judged by.
// A young generation of fixed size treats small and large inputs more nearly alike.
const NODE_FLAGS = [
  `--max-old-space-size=${HEAP_MIB}`,
  "--single-threaded-gc",
  "--min-semi-space-size=32",
  "--max-semi-space-size=32",
];

export interface Job {
  part: Part;
  build: Build;
  planned: number;
}

export interface Settings {
  seed: string;
  size: number;
  /** On the clock of `performance.now`. */
  deadline: number;
}

export interface Outcome extends Job, Report {
  seconds: number;
  /** Why the job failed. Empty if it passed. */
  faults: string[];
}

const EARLY_EXIT = join(root, "tooling/suites/long/early-exit.ts");
const earlyExit: Plugin = {
  name: "early-exit",
  setup(build) {
    build.onResolve({ filter: /^@tokenport\/core-crypto$/ }, ({ importer }) =>
      importer === EARLY_EXIT ? undefined : { path: EARLY_EXIT },
    );
  },
};

async function bundleWorker(build: Build, isControl: boolean): Promise<string> {
  const outfile = join(folderWith(), "worker.mjs");
  const { metafile } = await esbuild({
    entryPoints: [join(root, "tooling/suites/long/worker.ts")],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    conditions: build === "portable" ? ["workerd"] : [],
    plugins: isControl ? [earlyExit] : [],
    // The oracle's client finds the binary beside its own source.
    define: {
      "import.meta.url": JSON.stringify(pathToFileURL(join(root, "tooling/support/go-oracle/client.ts"))),
    },
    metafile: true,
  });
  const cores = Object.keys(metafile.inputs).filter((path) => path.includes("core-crypto/dist/"));
  demand(
    cores.length > 0 && cores.every((path) => path.includes(`/dist/${build}/`)),
    `the bundle does not hold the ${build} build alone`,
  );
  return outfile;
}

const workers: Record<string, Promise<string>> = {};

export function faultsOf({ part, planned }: Job, report: Report): string[] {
  const faults = Object.entries(report.examples).map(([kind, example]) => `${kind} at ${example}`);
  if (report.cases !== planned) faults.push(`it ran ${report.cases} of ${planned} cases`);
  if (report.peakMiB > PROCESS_MIB) faults.push(`it took ${report.peakMiB} MiB, over ${PROCESS_MIB}`);
  const missed = part.mustReach.filter((outcome) => !report.outcomes[outcome]);
  if (missed.length > 0) faults.push(`no case ended as: ${missed.join("; ")}`);
  return faults;
}

export async function runJob(job: Job, { seed, size, deadline }: Settings): Promise<Outcome> {
  const { name, isControl = false } = job.part;
  const started = performance.now();
  if (started >= deadline)
    return { ...job, ...emptyReport(), seconds: 0, faults: ["the time was up before it began"] };

  const variant = `${job.build} ${isControl}`;
  workers[variant] ??= bundleWorker(job.build, isControl);
  const args = [await workers[variant], name, seed, `${job.planned}`, `${size}`];
  const { child, finished } = start(process.execPath, [...NODE_FLAGS, ...args]);
  const timer = setTimeout(() => child.kill("SIGKILL"), Math.min(deadline - performance.now(), 2 ** 31 - 1));
  const { status, stdout, stderr } = await finished;
  clearTimeout(timer);

  const lastLine = stdout.split("\n").at(-2);
  const report: Report = lastLine ? JSON.parse(lastLine) : emptyReport();
  const faults = faultsOf(job, report);
  if (child.killed) faults.unshift("the time was up before it ended");
  else if (status !== 0)
    faults.unshift(`it died (${status ?? child.signalCode}): ${stderr.slice(0, 20_000)}`);
  return { ...job, ...report, seconds: (performance.now() - started) / 1000, faults };
}
