// What the page says when a field is left empty.
import { FORMATS } from "@tokenport/inspector";
import { expect, test } from "vitest";
import { sampleOf } from "../build/samples.js";
import { describeRefusal, inPageTerms } from "../src/form.js";
import { JOBS } from "../src/worker/jobs.js";

const PROGRAMMERS_WORDS = /undefined|`|\b[a-z]+[A-Z]\w*|\bttl\b|\w\.[a-z]/;

test.each(FORMATS.filter(({ slowStep }) => !slowStep))(
  "$name names fields by their labels",
  async (format) => {
    const { token, form: whole } = sampleOf(format);
    const names = Object.keys(whole.settings);
    const refusals = [];
    const refuse = ({ message }) => refusals.push(describeRefusal(message, format));
    for (const missing of [names, ...names.map((name) => [name])]) {
      const settings = Object.fromEntries(
        Object.entries(whole.settings).filter(([name]) => !missing.includes(name)),
      );
      const form = { ...whole, settings };
      await JOBS.sign({ form, payload: "{}" }, () => {}).catch(refuse);
      await JOBS.verify({ form, pasted: token }, () => {}).catch(refuse);
    }
    expect(refusals.filter((text) => PROGRAMMERS_WORDS.test(text))).toEqual([]);
  },
);

test("so do a missing option and advice", async () => {
  const format = FORMATS.find(({ name }) => name === "securecookie");
  const form = { ...sampleOf(format).form, settings: {} };
  const { message } = await JOBS.sign({ form, payload: "{}" }, () => {}).catch((error) => error);
  expect(describeRefusal(message, format)).toBe("“Name” is required.");
  expect(inPageTerms("Set clockTolerance, or maxTokenLength.", format)).toBe(
    "Set “Clock tolerance”, or the command’s --max-token-length.",
  );
});
