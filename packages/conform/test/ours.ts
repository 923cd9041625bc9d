import { readAllVectors } from "../../../tooling/support/vectors/files.js";
import { conform, writeLine } from "../src/index.js";
import { loadReference } from "../src/reference.js";

/** Checks our own packages as a port. `change` may give another answer in place of theirs. */
export async function checkOurs(format, change = (answer) => answer, options = {}) {
  const reference = await loadReference(format);
  async function ask(line) {
    const request = JSON.parse(line);
    const answer = await change(await reference[request.do](request), request, reference);
    return typeof answer === "string" ? answer : writeLine(answer);
  }
  return conform(readAllVectors(format), ask, { seed: 1, strict: false, ...options });
}

export const problemsOf = (findings) => [...new Set(findings.map(({ problem }) => problem))];
