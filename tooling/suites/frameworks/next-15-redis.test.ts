import { describeNext } from "./next/index.js";

// The first version whose middleware can run on Node, and so load a Redis client.
await describeNext({ versions: { next: "15.5.0" }, config: {}, store: "Redis" });
