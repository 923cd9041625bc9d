// The processor time and peak memory of `tokenport inspect` on long logs. Give the path of another build's program to compare the two.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { formats } from "../support/formats.js";
import { folderWith, removeFolders, root } from "../support/processes.js";

const sessions = formats.securecookie.createSecureCookie({ keys: ["k".repeat(32)], name: "session" });
const reportUsage =
  "data:text/javascript,process.on('exit',()=>console.error('usage',JSON.stringify(process.resourceUsage())))";
const LINES_PER_COOKIE = 100;

/** A server's log in three usual styles, full of the ids, digests and paths that a token could be taken for. */
function lineOf(index: number): string {
  const hex = createHash("sha256").update(`${index}`).digest("hex");
  const id = hex.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");
  const time = new Date(Date.UTC(2025, 5, 1) + index * 137).toISOString();
  if (index % LINES_PER_COOKIE === 0)
    return `time=${time} level=warn session=${sessions.sign({ id: index })} request_id=${id}`;
  return [
    `127.0.0.1 - - [${time}] "GET /api/v1/orders/${id}?page=${index}&next=%2Fcart HTTP/1.1" 200 512 "Mozilla/5.0 (X11; Linux x86_64)"`,
    `{"time":"${time}","level":"info","msg":"request completed","trace_id":"${hex.slice(32)}","request_id":"${id}"}`,
    `time=${time} level=info caller=internal/server/handler.go:${index % 400} request_id=${id} took=12.5ms`,
  ][index % 3] as string;
}

function logOf(size: number): { text: string; tokens: number } {
  const lines: string[] = [];
  for (let length = 0; length < size; length += (lines.at(-1) as string).length + 1)
    lines.push(lineOf(lines.length));
  return { text: `${lines.join("\n")}\n`, tokens: Math.ceil(lines.length / LINES_PER_COOKIE) };
}

function measure(program: string, file: string, tokens: number): { seconds: number; mebibytes: number } {
  const input = openSync(file, "r");
  // Through a shell, since Linux hands this process's own peak on to a direct child.
  const { stdout, stderr } = spawnSync(
    "sh",
    ["-c", '"$@" | cat', "sh", process.execPath, "--import", reportUsage, program, "inspect", "--json"],
    { stdio: [input, "pipe", "pipe"], encoding: "utf8", maxBuffer: 2 ** 30 },
  );
  closeSync(input);
  const found = stdout.match(/"format":"securecookie"/g)?.length;
  if (found !== tokens)
    throw new Error(`${program} found ${found} of ${tokens} cookies: ${stderr.slice(-500)}`);
  const usage: NodeJS.ResourceUsage = JSON.parse(
    stderr.slice(stderr.lastIndexOf("usage ") + "usage ".length),
  );
  return { seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, mebibytes: usage.maxRSS / 1024 };
}

const [other] = process.argv.slice(2);
for (const megabytes of [2, 20]) {
  const { text, tokens } = logOf(megabytes * 1e6);
  const file = `${folderWith()}/log`;
  writeFileSync(file, text);
  const { seconds, mebibytes } = measure(`${root}packages/cli/dist/tokenport.js`, file, tokens);
  console.log(
    `${megabytes} MB with ${tokens} cookies: ${seconds.toFixed(1)} s, ${Math.round(mebibytes)} MiB at the peak`,
  );
  if (other) {
    const theirs = measure(other, file, tokens);
    const [slower, larger] = [theirs.seconds / seconds, theirs.mebibytes / mebibytes];
    console.log(
      `  the other build takes ${slower.toFixed(1)} times as long, in ${larger.toFixed(1)} times the memory`,
    );
  }
}
removeFolders();
