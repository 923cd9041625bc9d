import {
  check,
  explain,
  formatNamed,
  makeSetup,
  openSubject,
  readOptions,
  spellingsOf,
  untag,
} from "../src/index.js";

/** Judges texts with the set-up of a recorded case. */
export async function open({ format, options, now, verifyOptions = {}, store }) {
  const values = {
    options: {},
    sign: {},
    verify: untag(verifyOptions),
    extra: { at: Date.parse(now), store },
  };
  const description = formatNamed(format);
  const subject = await openSubject(makeSetup(description, values, [], readOptions(description, options)));
  return {
    verify: async (text) => (await check(subject.instance, subject.setup, spellingsOf(text))).result,
    explain: (text) => explain(subject, [...spellingsOf(text)]),
  };
}
