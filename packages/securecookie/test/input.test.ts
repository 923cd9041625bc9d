// Each bound by itself. In a whole stream, a later one would hide that an earlier one is gone.
import { expect, test } from "vitest";
import { BAD_DATA, Input } from "../src/gob/input.js";

/** Within a message of two bytes, which another follows. */
function inMessage() {
  const input = new Input("\x02\x01\x05\x01\x07");
  input.openMessage();
  return input;
}

test("no byte is read beyond its message", () => {
  const input = inMessage();
  expect([input.byte(), input.byte(), input.skip(1), input.skipAll("\x01")]).toEqual([1, 5, false, false]);
  expect(() => input.byte()).toThrow(BAD_DATA);
});

test("a message is closed only once all of it is read", () => {
  const input = inMessage();
  input.byte();
  expect(() => input.closeMessage()).toThrow(BAD_DATA);
  input.byte();
  input.closeMessage();
  input.openMessage();
  expect(input.byte()).toBe(7);
});
