import fc from "fast-check";

// Fixed, so that a failure repeats. fast-check prints the seed with it; set SEED to explore others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20250601) });
