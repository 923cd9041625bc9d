// One line for each format.
export * from "./authlink.js";
export * from "./brief.js";
export * from "./fst.js";
export * from "./luci-tokens.js";
export * from "./securecookie/securecookie.js";
export * from "./signature.js";
export * from "./signedstrings.js";
export * from "./south.js";
export * from "./uua.js";
