import type { Options } from "tsup";
import library from "./tsup.js";

/** A command: nothing imports it, so it needs neither CommonJS nor types. */
const program: Options = { ...library, format: ["esm"], platform: "node", dts: false };

export default program;
