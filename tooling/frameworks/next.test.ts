import { describeNext } from "./next/index.js";

await describeNext({}, "Redis");
