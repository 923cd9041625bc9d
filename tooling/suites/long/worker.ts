// Runs one part in a process of its own, and prints its report so far as lines of JSON.
import { writeSync } from "node:fs";
import { type Report, Tally } from "./part.js";
import { PARTS } from "./parts/index.js";
import { Random } from "./random.js";

const [name, seed, count, size] = process.argv.slice(2);
const part = PARTS.find((part) => part.name === name);
if (!part) throw new Error(`there is no part named ${name}`);

function publish(report: Report): void {
  report.peakMiB = Math.ceil(process.resourceUsage().maxRSS / 1024);
  // Written at once, since a part may never yield to the event loop.
  writeSync(1, `${JSON.stringify(report)}\n`);
}

const tally = new Tally(publish);
await part.run(tally, new Random(`${seed} ${name}`), { count: Number(count), size: Number(size) });
publish(tally.report);
