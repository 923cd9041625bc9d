// All that the command uses.
export type { Case } from "./cases/case.js";
export type { Recordings } from "./cases/recorded.js";
export { conform } from "./conform.js";
export { startProgram } from "./program.js";
export { PortFault, writeLine } from "./protocol.js";
export type { Counts, Finding, Report } from "./tally.js";
