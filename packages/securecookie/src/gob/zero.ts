import { type Shape, TIME } from "./shape.js";
import { YEAR_1 } from "./time.js";

/** The value of a field that gob left out. gob always sends a struct or an array, so one that is missing was a nil pointer. */
export function zeroOf({ kind, name }: Shape): unknown {
  switch (kind) {
    case "bool":
      return false;
    case "int":
    case "uint":
    case "float":
      return 0;
    case "complex":
      return { real: 0, imag: 0 };
    case "string":
      return "";
    case "bytes":
      return new Uint8Array();
    case "slice":
      return [];
    default:
      return kind === TIME.kind && name === TIME.name ? new Date(YEAR_1) : null;
  }
}
