import { expect, test } from "vitest";
import { createSecureCookie, goValue } from "../src/index.js";

const options = { keys: ["key"], name: "session" };
const sessions = createSecureCookie(options);
const raw = createSecureCookie({ ...options, serializer: "bytes" });

// Each pair of keys differs in one byte, which is then made the same: "@" to "A", or 32 to 33, which gob doubles.
test.each([
  ["string", "@", "A", 65],
  ["__proto__", "__proto__", "__proto_@", 95],
  ["int", 32, 33, 66],
  ["uint", goValue("uint", 64), goValue("uint", 65), 65],
])("a repeated %s key is malformed", (_kind, first, second, byte) => {
  const token = sessions.sign(
    new Map([
      [first, true],
      [second, false],
    ]),
  );
  expect(sessions.tryVerify(token).ok).toBe(true);
  const data = raw.verify(token).payload;
  data[data.indexOf(64)] = byte;
  expect(sessions.tryVerify(raw.sign(data)).code).toBe("malformed");
});

test("a generic type that stands alone keeps its name", () => {
  const value = goValue("Box[int]", { V: 1 }, { "Box[int]": "struct { V int }" });
  expect(sessions.verify(sessions.sign(value)).payload.type).toBe("Box[int]");
});

test("an issue time beyond an int64 is malformed", () => {
  const token = btoa(`9223372036854775808||${"m".repeat(33)}`);
  expect(sessions.tryVerify(token).code).toBe("malformed");
});
