import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { root } from "../../support/processes.js";
import { packageNames, tarball } from "../packages/tarballs.js";

export const frozen: string = `${root}tooling/suites/frozen`;

/** Each folder here is named after the commit of a release. */
export const releases: string[] = readdirSync(frozen).filter((name) => /^[0-9a-f]{7}$/.test(name));

const { TARBALLS } = process.env;

/** Today's tarballs, or those in the folder that TARBALLS names, to try new programs on their own release. */
export const tarballs: string[] = TARBALLS
  ? readdirSync(TARBALLS).map((name) => resolve(TARBALLS, name))
  : packageNames.map(tarball);
