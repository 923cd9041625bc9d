// `npm run bench -- [part…]`. With --quick it takes fewer rounds, on this runtime alone; with --write it updates the manual.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { root } from "../support/processes.js";
import { chart } from "./chart.js";
import { fastifySession } from "./fastify-session.js";
import { growth } from "./growth.js";
import { guard } from "./guard.js";
import { revocation } from "./revocation.js";
import { revokeWhere } from "./revoke-where.js";
import { securecookie } from "./securecookie.js";
import { sessions } from "./sessions.js";
import { standing } from "./standing.js";
import { type Findings, type Target, targetsTable } from "./table.js";
import { uuaStart } from "./uua-start.js";

const { values: flags, positionals } = parseArgs({
  options: { quick: { type: "boolean" }, write: { type: "boolean" } },
  allowPositionals: true,
});
if (flags.quick && flags.write) throw new Error("--write needs a full run, without --quick");
const rounds = flags.quick ? 9 : 31;

const PARTS: Record<string, () => Promise<Findings>> = {
  async formats() {
    const findings = await standing(rounds, !flags.quick);
    if (flags.write) writeFileSync(`${root}docs/performance.svg`, chart(findings.byRuntime));
    return findings;
  },
  securecookie: () => securecookie(rounds),
  fastify: () => fastifySession(3 * rounds),
  guard: () => guard(3 * rounds),
  revocation: () => revocation(rounds),
  sessions: () => sessions(rounds),
  "revoke-where": revokeWhere,
  "uua-start": uuaStart,
  growth,
};

function putInManual(place: string, table: string): void {
  const page = `${root}docs/performance.md`;
  const text = readFileSync(page, "utf8");
  const between = new RegExp(`(?<=<!-- ${place} -->\\n).*(?=<!-- /${place} -->)`, "s");
  if (!between.test(text)) throw new Error(`docs/performance.md has no place named ${place}`);
  writeFileSync(page, text.replace(between, `${table}\n`));
}

const byDefault = flags.quick ? ["formats"] : Object.keys(PARTS);
const chosen = (positionals.length > 0 ? positionals : byDefault).map((name) => {
  if (Object.hasOwn(PARTS, name)) return PARTS[name] as () => Promise<Findings>;
  throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
});

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
const targets: Target[] = [];
for (const part of chosen) {
  const findings = await part();
  for (const [place, table] of Object.entries(findings.tables)) {
    console.log(`${table}\n`);
    if (flags.write) putInManual(place, table);
  }
  for (const table of findings.details ?? []) console.log(`${table}\n`);
  targets.push(...findings.targets);
}
console.log(targetsTable(targets));
