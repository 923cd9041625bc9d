// The README's recipe for a field that marshals itself, beside Go's own types.
import { createSecureCookie, withChanges } from "@tokenport/securecookie";
import { expect, test } from "vitest";
import { titledFiles } from "../../support/docs.js";
import { folderWith, root, succeed } from "../../support/processes.js";

const KEY = "h".repeat(32);
const folder = folderWith(titledFiles("packages/securecookie/README.md"));
const { goBigInt, goDecimal, goUrl } = await import(`${folder}/marshalers.ts`);
await succeed("go", ["build", "-o", `${folder}/go`, "."], {
  cwd: `${root}tooling/suites/interop/marshalers`,
});

const go = (...args) => succeed(`${folder}/go`, args, { env: { KEY } });
const cookies = createSecureCookie({ keys: [KEY], name: "session" });
const { payload } = cookies.verify(await go());
const readByGo = (changes) => go(cookies.sign(withChanges(payload, changes)));

test.each([
  [{}, "5 1 /"],
  [{ price: goDecimal(2099n, -2), count: goBigInt(2n ** 70n) }, "20.99 1180591620717411303424 /"],
  [{ price: goDecimal(-7n, 3), count: goBigInt(-255n) }, "-7000 -255 /"],
  [
    { price: goDecimal(0n, 0), count: goBigInt(0n), next: goUrl("https://example.com/?a=b") },
    "0 0 https://example.com/?a=b",
  ],
  [{ price: "2099" }, "rejected"],
])("Go reads change %# as the README says", async (changes, read) => {
  expect(await readByGo(changes)).toBe(read);
});
