// Gathers what a text shows about the set-up that it needs.
import type { Evidence, Setup } from "../model/index.js";
import { readAll } from "../recognise/readings.js";
import type { Spelling } from "../recognise/spellings.js";
import { type Checked, findAuthentic } from "../run/check.js";
import { open } from "../run/instance.js";

/** All that the token holds. An expired one is read as it was just before it ran out. */
async function payloadOf({ result, spelling }: Checked, setup: Setup): Promise<unknown> {
  const time = !result.ok && result.expiresAt !== undefined ? result.expiresAt - 1 : setup.now();
  const revealing = { ...setup, options: { ...setup.options, ...setup.format.showsAll }, now: () => time };
  const checked = await findAuthentic(await open(revealing), revealing, [spelling]);
  return checked?.result.ok ? checked.result.payload : undefined;
}

/** `authentic` is the token whose signature holds under this set-up, if there is one. */
export async function gatherEvidence(
  setup: Setup,
  spellings: Spelling[],
  authentic?: Checked,
): Promise<Evidence> {
  const { format, options, now } = setup;
  if (!format.addToSnippet) return {};
  const payload = authentic && (await payloadOf(authentic, setup));
  if (authentic && payload === undefined) return {};
  const readings = await readAll([format], spellings, { now: now(), options });
  return { payload, related: readings.flatMap(({ kind, spelling }) => (kind ? spelling.token : [])) };
}
