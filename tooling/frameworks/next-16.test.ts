import { describeNext } from "./next/index.js";

// The first version with proxy.ts.
await describeNext({ next: "16.0.0" }, "memory");
