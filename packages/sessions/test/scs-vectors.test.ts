import { expect, test } from "vitest";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import { untag } from "../../inspector/src/text/tags.js";
import { isGoValue, memorySessionStore } from "../src/index.js";
import { HOUR, scs } from "./setups.js";

const { records } = readVectors("scs");
const shown = (value) => (isGoValue(value) ? { $go: [value.type, value.value] } : value);
const fieldsOf = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, shown(value)]));

async function open({ options, key, data, deadline, token }) {
  const now = () => Date.parse(deadline) - HOUR;
  const store = memorySessionStore({ now });
  store.create(key, untag(data), HOUR);
  const sessions = scs({ ...options, store, now });
  return { store, sessions, verified: await sessions.verify(token) };
}

test.each(records)("$id reads as in Go: $comment", async (record) => {
  const { verified } = await open(record);
  expect(fieldsOf(verified.payload)).toEqual(fieldsOf(untag(record.payload)));
  expect(verified.expiresAt).toBe(Date.parse(record.deadline));
});

test.each(records.filter(({ writer }) => writer === "tokenport"))(
  "$id is written again as Go loaded it",
  async (record) => {
    const { store, sessions } = await open(record);
    await sessions.update(record.token, {});
    expect(store.get(record.key)).toEqual(untag(record.data));
  },
);
