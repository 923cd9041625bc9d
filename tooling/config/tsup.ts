import type { Options } from "tsup";

/** A library: ESM and CommonJS with types, left unminified for those who read before they trust. */
const library: Options = {
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  removeNodeProtocol: false,
  external: [/^node:/],
  dts: true,
  clean: true,
};

export default library;
