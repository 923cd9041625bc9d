export * from "./fetch.js";
export type * from "./public-types.js";
export type { JarOptions, RequestWithJar } from "./respond/cookie-jar.js";
