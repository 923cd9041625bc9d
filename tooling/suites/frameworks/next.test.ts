import { describeNext } from "./next/index.js";

// As it stands, with create-next-app's `cacheComponents`.
await describeNext({ store: "Redis" });
