import fc from "fast-check";
import { afterAll } from "vitest";
import { removeFolders } from "./processes.js";

// Fixed, so that a failure repeats. fast-check prints the seed with it; set SEED to explore others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20250601) });

afterAll(removeFolders);
