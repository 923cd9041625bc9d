// Verifies a token with the library alone, in a process of its own, so that no load generator's garbage is
// charged to it. For each count on standard input, prints the CPU time of one verification in microseconds.
import { createInterface } from "node:readline";
import { createUua, fromHex } from "@tokenport/uua";
import { recording } from "../support/uua-service.js";

const { pass, salt } = recording.config;
const uua = await createUua({ keys: [{ pass, salt, rsaKey: fromHex(recording.rsaKey.$hex) }] });
const token = process.argv[2];

let round = 0;
for await (const line of createInterface({ input: process.stdin })) {
  const count = Number(line);
  const before = process.cpuUsage();
  for (let done = 0; done < count; done++) await uua.verify(token);
  const { user, system } = process.cpuUsage(before);
  console.log(`round ${round++}: ${(user + system) / count}`);
}
