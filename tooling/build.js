// Installs and builds. Plain JavaScript, since it runs before anything is installed. It leaves
// standard input and output alone, so that `npm start` can stand in a pipeline.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const steps = [
  "npx --yes pnpm@10.34.9 install --frozen-lockfile --ignore-scripts",
  "npx --no -- turbo run build --output-logs=errors-only",
];

if (!existsSync("packages/cli/dist"))
  console.error("Installing and building, which takes a minute the first time.");

for (const step of steps) {
  const { status, stdout, stderr } = spawnSync(step, {
    shell: true,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" },
  });
  if (status !== 0) {
    console.error(`${stdout}${stderr}\nFailed: ${step}`);
    process.exit(1);
  }
}
