import type { Format } from "../model/index.js";
import * as descriptions from "./list.js";

// A module's exports come in the alphabet's order. Help and the page show the simplest formats first.
const FIRST = ["signedstrings", "signature", "brief", "fst", "luci-tokens", "south", "authlink", "uua"];
const rank = ({ name }: Format): number => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);

export const FORMATS: readonly Format[] = Object.values(descriptions).sort((a, b) => rank(a) - rank(b));

export function formatNamed(name: string): Format {
  const format = FORMATS.find((format) => format.name === name);
  if (!format) throw new TypeError(`there is no format ${name}`);
  return format;
}
