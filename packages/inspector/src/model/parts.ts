// The stretches of a token's text, for the page to colour.

export interface Part {
  text: string;
  /** A `mark` only stands between the others. */
  kind: "payload" | "time" | "signature" | "header" | "mark";
  name: string;
  meaning: string;
}

type Described = [kind: Part["kind"], name: string, meaning: string];

/** For a token whose parts stand between separators. Only the first part may hold one. */
export function splitParts(token: string, separator: string, described: Described[]): Part[] {
  const parts: Part[] = [];
  let rest = token;
  for (const [index, [kind, name, meaning]] of [...described.entries()].reverse()) {
    const at = index === 0 ? -separator.length : rest.lastIndexOf(separator);
    parts.unshift({ text: rest.slice(at + separator.length), kind, name, meaning });
    if (index > 0) parts.unshift({ text: separator, kind: "mark", name: "", meaning: "" });
    rest = rest.slice(0, at);
  }
  return parts;
}

/**
 * For a token that is base64 as a whole, given each part's size in bytes. One may be "the rest".
 * A character that spans two parts goes with the first.
 */
export function base64Parts(token: string, described: [size: number | "the rest", ...Described][]): Part[] {
  let rest = Math.floor((token.replace(/={1,2}$/, "").length * 3) / 4);
  for (const [size] of described) if (size !== "the rest") rest -= size;
  let offset = 0;
  const starts = described.map(([size]) => {
    const start = Math.ceil((offset * 4) / 3);
    offset += size === "the rest" ? rest : size;
    return start;
  });
  return described.map(([, kind, name, meaning], i) => ({
    text: token.slice(starts[i], starts[i + 1]),
    kind,
    name,
    meaning,
  }));
}
