// The uua service on loopback: what a /verify request costs, and whether dropped connections leave memory behind.
import { removeFolders } from "../support/processes.js";
import { reportCost } from "./server-cost.js";
import { reportMemory } from "./server-memory.js";

try {
  await reportCost();
  console.log();
  await reportMemory();
} finally {
  removeFolders();
}
