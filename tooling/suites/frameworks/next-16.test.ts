import { describeNext } from "./next/index.js";

// The first version with proxy.ts. `cacheComponents` is off.
await describeNext({
  versions: { next: "16.0.0" },
  config: {},
  store: "memory",
});
