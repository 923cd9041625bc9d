// Bytes that nearly every session has. They are compared and copied whole, in place of being parsed and built.
import { int, text } from "./output.js";
import { BOOL, FLOAT, INT, INT64, predefinedId, type Shape, STRING } from "./shape.js";

/** Defines `map[any]any` as a stream's first type. On five fields it saves a seventh of `sign`, and on Bun a tenth of `verify`. */
export const SESSION_DEFINITION = "\x0d\x7f\x04\x01\x02\xff\x80\x00\x01\x10\x01\x10\x00\x00";

const headOf = (shape: Shape): string => text(shape.name) + int(predefinedId(shape));

/** The name and id that go before a value of these types in an interface. On five fields they save a tenth of `sign` and of `verify`. */
export const HEADS: readonly { shape: Shape; bytes: string }[] = [STRING, INT, BOOL, INT64, FLOAT].map(
  (shape) => ({ shape, bytes: headOf(shape) }),
);

export const STRING_HEAD: string = headOf(STRING);
