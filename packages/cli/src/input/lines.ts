import { detectEncoding } from "@tokenport/core-crypto";

async function* decode(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let pending: Uint8Array = new Uint8Array();
  for await (const chunk of input) {
    pending = decoder ? chunk : Buffer.concat([pending, chunk]);
    if (!decoder && pending.length < 2) continue;
    decoder ??= new TextDecoder(detectEncoding(pending));
    yield decoder.decode(pending, { stream: true });
  }
  yield decoder ? decoder.decode() : new TextDecoder().decode(pending);
}

/** Yields the lines of each chunk. A line is cut just past `maxLength`, so that memory stays flat whatever comes. */
export async function* readLines(
  input: AsyncIterable<Uint8Array>,
  maxLength: number,
): AsyncGenerator<string[]> {
  let partial = "";
  let afterCr = false;
  for await (const text of decode(input)) {
    const lines = (afterCr ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    if (text !== "") afterCr = text.endsWith("\r");
    lines[0] = partial.length > maxLength ? partial : partial + lines[0];
    partial = lines.pop() ?? "";
    yield lines;
  }
  if (partial !== "") yield [partial];
}
