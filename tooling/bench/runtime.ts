// The HMAC formats beside fast-jwt, on whichever runtime runs this file. Prints timings as JSON.
import { OURS, PEERS } from "./contenders.js";
import { HMAC_FORMATS, TARGET_SIZES } from "./targets.js";
import { interleave, payloadsOf, type Task, tasksOf } from "./tasks.js";

const tasks: Task[] = [];
for (const size of TARGET_SIZES) {
  const payloads = payloadsOf(size);
  for (const [name, contender] of Object.entries({ ...OURS, ...PEERS })) {
    if (name === "fast-jwt" || HMAC_FORMATS.includes(name))
      tasks.push(...(await tasksOf(name, contender, payloads)).slice(0, 2));
  }
}
console.log(JSON.stringify(await interleave(tasks, 15)));
