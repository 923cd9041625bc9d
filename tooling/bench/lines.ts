// The peak memory of `tokenport verify --lines`, for dumps of growing length.
import { spawnSync } from "node:child_process";
import { appendFileSync, closeSync, openSync } from "node:fs";
import { formats } from "../support/formats.js";
import { folderWith, removeFolders, root } from "../support/processes.js";

const key = "k".repeat(32);
const sessions = formats.south.createSouth({ keys: [key] });
const reportPeak =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

function peakKilobytes(lines: number): number {
  const dump = `${folderWith()}/dump`;
  for (let start = 0; start < lines; start += 10_000) {
    appendFileSync(
      dump,
      Array.from({ length: 10_000 }, (_, i) => `${sessions.sign(`user-${start + i}`)}\n`).join(""),
    );
  }
  const input = openSync(dump, "r");
  const args = [
    "--import",
    reportPeak,
    `${root}packages/cli/dist/tokenport.js`,
    "verify",
    "south",
    "--lines",
    "--key",
    key,
  ];
  // Through a shell, since Linux hands this process's own peak on to a direct child.
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", '"$@" | cat > /dev/null', "sh", process.execPath, ...args],
    { stdio: [input, "ignore", "pipe"], encoding: "utf8" },
  );
  closeSync(input);
  if (status !== 0 || !new RegExp(`valid +${lines}\\n`).test(stderr)) throw new Error(stderr);
  return Number(/peak (\d+)/.exec(stderr)?.[1]);
}

let first: number | undefined;
for (const lines of [100_000, 1_000_000, 5_000_000]) {
  const peak = peakKilobytes(lines);
  first ??= peak;
  console.log(
    `${lines} lines: ${Math.round(peak / 1024)} MiB at the peak, ratio ${(peak / first).toFixed(2)}`,
  );
}
removeFolders();
