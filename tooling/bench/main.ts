// `npm run bench`. With --quick it times only this runtime's table; with --write it updates the docs.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { setup as buildOracle, startOracle } from "../go-oracle/client.js";
import { engine, setup as installEngines, nodeOf } from "../runtimes/engines.js";
import { root, succeed } from "../testing/processes.js";
import { chart } from "./chart.js";
import { OURS, PEERS } from "./contenders.js";
import { memoryGrowth, tenfoldCosts } from "./growth.js";
import { growthTable, runtimesTable, targetsTable, timesTable } from "./report.js";
import { goTasks, interleave, payloadsOf, type Task, type Timings, tasksOf } from "./tasks.js";

const SIZES = [24, 1024, 16_384];
const { values: flags } = parseArgs({ options: { quick: { type: "boolean" }, write: { type: "boolean" } } });
if (flags.quick && flags.write) throw new Error("--write needs the whole run");

async function timeEveryone(): Promise<Timings> {
  buildOracle();
  const go = startOracle();
  const tasks: Task[] = [];
  for (const size of SIZES) {
    const payloads = payloadsOf(size);
    for (const [name, contender] of Object.entries({ ...OURS, ...PEERS }))
      tasks.push(...(await tasksOf(name, contender, payloads)));
    tasks.push(...(await goTasks(go, payloads, size === SIZES[0])));
  }
  return interleave(tasks, flags.quick ? 9 : 31).finally(go.stop);
}

async function timeOtherRuntimes(): Promise<Record<string, Timings>> {
  await installEngines();
  const timings: Record<string, Timings> = {};
  for (const [title, command, args] of [
    ["Node", nodeOf("24.21.0"), ["--import", "tsx"]],
    ["Bun", engine("bun"), []],
  ] as const) {
    const version = (await succeed(command, ["--version"])).trim().replace("v", "");
    timings[`${title} ${version}`] = JSON.parse(
      await succeed(command, [...args, `${root}tooling/bench/runtime.ts`]),
    );
  }
  return timings;
}

const sections: string[] = [];
function report(title: string, body: string): void {
  sections.push(`### ${title}\n\n${body}`);
  console.log(`${sections.at(-1)}\n`);
}

const timings = await timeEveryone();
const goVersion = (await succeed("go", ["env", "GOVERSION"])).trim();
const machine = `Node ${process.versions.node} and ${goVersion}, on ${availableParallelism()} cores of ${cpus()[0]?.model} (${process.platform}, ${process.arch}).`;
report("Targets", `${machine}\n\n${targetsTable(timings, Object.keys(OURS))}`);
report("Times", timesTable(timings, SIZES));
if (!flags.quick) {
  report("Growth", growthTable(await tenfoldCosts(), await memoryGrowth()));
  report("Other runtimes", runtimesTable(await timeOtherRuntimes()));
}

if (flags.write) {
  const page = `${root}docs/performance.md`;
  const results = `<!-- results -->\n${sections.join("\n\n")}\n<!-- /results -->`;
  writeFileSync(page, readFileSync(page, "utf8").replace(/<!-- results -->.*<!-- \/results -->/s, results));
  writeFileSync(`${root}docs/performance.svg`, chart(timings));
}
