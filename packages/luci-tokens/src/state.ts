import type { ByteString, BytesInput } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

/** What a token is bound to without carrying it: one message as in Go, or a list as in luci-py. */
export type State = BytesInput | readonly BytesInput[];

/** The length in decimal, a line break, and the bytes. */
export function frame(bytes: ByteString): ByteString {
  return core.decimal(bytes.length).concat(core.byte(0x0a), bytes);
}

/** Gives `undefined` for text with a lone surrogate, to which no token can be bound. */
export function frameState(state: State | undefined): ByteString | undefined {
  if (state === undefined) return core.NO_BYTES;
  const isList = Array.isArray(state);
  let frames = core.NO_BYTES;
  for (const message of isList ? state : [state]) {
    const bytes = core.tryReadBytes("state", message);
    if (bytes === undefined) return undefined;
    // Go leaves out an empty state. luci-py frames every message of its list.
    if (isList || bytes.length > 0) frames = frames.concat(frame(bytes));
  }
  return frames;
}
