import { describeNext } from "./next/index.js";

// The lowest version that the middleware's peer range admits. Its middleware can share no store with its pages.
await describeNext({ versions: { next: "15.0.0", react: "18.3.1", "react-dom": "18.3.1" }, config: {} });
