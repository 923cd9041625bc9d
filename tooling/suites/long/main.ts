// npm run test:long. README.md says what each part shows.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { parseDuration } from "@tokenport/core-crypto";
import { setup as buildOracle } from "../../support/go-oracle/client.js";
import { removeFolders } from "../../support/processes.js";
import { HEAP_MIB, type Job, type Outcome, PROCESS_MIB, runJob, type Settings } from "./job.js";
import { type Build, demand } from "./part.js";
import { PARTS } from "./parts/index.js";

const USAGE = `usage: npm run test:long -- [part ...] [--seed 1] [--time 1h] [--count 1000000] [--size 500000] [--jobs N]
A part is a kind (fuzz), a subject (south) or both (fuzz/south):
${PARTS.map(({ name }) => name).join(" ")}`;

function readArguments(): Settings & { jobs: Job[]; lanes: number } {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seed: { type: "string", default: process.env.SEED ?? "1" },
      time: { type: "string", default: "1h" },
      count: { type: "string", default: "1000000" },
      size: { type: "string", default: "500000" },
      jobs: { type: "string", default: `${availableParallelism()}` },
    },
  });
  function whole(flag: "count" | "size" | "jobs", least: number, most: number): number {
    const value = Number(values[flag]);
    const fits = Number.isInteger(value) && value >= least && value <= most;
    demand(fits, `--${flag} must be a whole number from ${least} to ${most}`);
    return value;
  }
  const time = parseDuration(values.time) ?? 0n;
  demand(time > 0n, "--time must be a duration above zero, such as 30m");
  const named = (word: string) => PARTS.filter(({ name }) => `/${name}/`.includes(`/${word}/`));
  for (const word of positionals) demand(named(word).length > 0, `there is no part named ${word}`);
  const count = whole("count", 1, 1e9);
  const jobs = [...new Set(positionals.length > 0 ? positionals.flatMap(named) : PARTS)].flatMap((part) =>
    (part.builds ?? (["node", "portable"] as Build[])).map((build) => ({
      part,
      build,
      planned: part.planned?.(count, build) ?? count,
    })),
  );
  return {
    jobs,
    lanes: whole("jobs", 1, 1024),
    seed: values.seed,
    // Any larger, and some tokens would be over the default maxTokenLength.
    size: whole("size", 10_000, 500_000),
    deadline: performance.now() + Number(time) / 1e6,
  };
}

const digits = (count: number): string => count.toLocaleString("en-US");

function row({ part, build, cases, distinct, outcomes, notes, peakMiB, seconds, faults }: Outcome): string {
  const counts = Object.keys(outcomes)
    .sort()
    .map((outcome) => `${outcome} ${digits(outcomes[outcome] ?? 0)}`);
  const verdict = faults.length > 0 ? "FAIL" : "ok";
  const cells = [part.name, build, verdict, digits(cases), distinct ? digits(distinct) : "", peakMiB];
  return `| ${[...cells, seconds.toFixed(0), [...counts, ...notes].join("; ")].join(" | ")} |`;
}

async function main({ jobs, lanes, ...settings }: ReturnType<typeof readArguments>): Promise<boolean> {
  if (jobs.some(({ part }) => part.name.startsWith("differential/"))) buildOracle();
  const outcomes = new Map<Job, Outcome>();
  async function drain(queue: Job[]): Promise<void> {
    for (let job = queue.shift(); job; job = queue.shift()) {
      const outcome = await runJob(job, settings);
      outcomes.set(job, outcome);
      const verdict = outcome.faults.length > 0 ? "FAIL" : "ok";
      console.error(`${outcomes.size}/${jobs.length} ${job.part.name} (${job.build}) ${verdict}`);
    }
  }
  const untimed = jobs.filter(({ part }) => !part.isTimed);
  await Promise.all(Array.from({ length: lanes }, () => drain(untimed)));
  await drain(jobs.filter(({ part }) => part.isTimed));

  const all = jobs.map((job) => outcomes.get(job) as Outcome);
  console.log(
    `Seed ${settings.seed}, Node ${process.versions.node}, heap ${HEAP_MIB} MiB, process ${PROCESS_MIB} MiB.\n`,
  );
  console.log("| part | build | result | cases | distinct, at least | peak MiB | seconds | outcomes |");
  console.log(`|---|---|---|--:|--:|--:|--:|---|\n${all.map(row).join("\n")}\n`);
  for (const { part, build, faults } of all)
    for (const fault of faults) console.log(`FAIL ${part.name} (${build}): ${fault}`);
  const passed = all.filter(({ faults }) => faults.length === 0).length;
  console.log(`${passed} of ${all.length} passed, in ${Math.round(performance.now() / 1000)} seconds.`);
  return passed === all.length;
}

let chosen: ReturnType<typeof readArguments>;
try {
  chosen = readArguments();
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exit(2);
}
process.exitCode = (await main(chosen).finally(removeFolders)) ? 0 : 1;
