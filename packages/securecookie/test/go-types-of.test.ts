// tooling/suites/interop gives these declarations random sessions, and has Go compare the result.
import { expect, test } from "vitest";
import { decodeGob, encodeGob, goTypesOf, goTyping, goValue, toPlain } from "../src/index.js";

const declarations = {
  "main.User": "struct { Name string; Age uint8; Joined time.Time; Boss *main.User; Keys []main.Key }",
  "main.Key": "BinaryMarshaler",
};
const session = decodeGob(
  encodeGob({
    name: "alice",
    visits: 3,
    admin: false,
    nothing: null,
    _flash: ["saved"],
    id: 7n,
    ratio: 0.5,
    salt: Uint8Array.of(1),
    cart: goValue("[]uint", [11]),
    role: goValue("main.Role", "admin"),
    user: goValue("*main.User", { Name: "a", Joined: new Date(0), Keys: [Uint8Array.of(2)] }, declarations),
  }),
);

test("it declares only the fields that plain values would get wrong", () => {
  expect(goTypesOf(session)).toEqual({
    id: "int64",
    ratio: "float64",
    salt: "[]uint8",
    cart: "[]uint",
    role: { type: "main.Role", declarations: { "main.Role": "string" } },
    user: {
      type: "*main.User",
      declarations: {
        "main.User": "struct { Name string; Age uint; Joined time.Time; Boss main.User; Keys []Key }",
        Key: "BinaryMarshaler",
      },
    },
  });
});

test("with them, the plain values make the same session", () => {
  const made = decodeGob(encodeGob(goTyping(goTypesOf(session)).withTypes(toPlain(session))));
  expect(made).toEqual(session);
});

test.each([["an id"], [null], [[7n]], [goValue("map[string]uint", { id: 7 })]])(
  "a payload that is no session has none (%#)",
  (payload) => expect(goTypesOf(payload)).toEqual({}),
);
