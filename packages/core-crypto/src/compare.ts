/**
 * Compares a MAC that we computed with one from a token. No branch or index depends on the contents;
 * only the length, which is public, ends it early. A JIT makes no promise of constant time, so this
 * is as near as JavaScript gets.
 *
 * `start` and `end` mark the MAC within `received`: reading a token in place is a third faster than reading a slice.
 */
export function constantTimeEqual(
  expected: string,
  received: string,
  start = 0,
  end = received.length,
): boolean {
  const { length } = expected;
  if (start < 0 || end > received.length || length !== end - start) return false;
  let difference = 0;
  for (let i = 0; i < length; i++) difference |= expected.charCodeAt(i) ^ received.charCodeAt(start + i);
  return difference === 0;
}

/** Go's order for strings, which is by UTF-8 bytes. JavaScript's puts U+1F600 before U+FF5E. */
export function compareUtf8(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** Sorts in Go's order. Keys are often in order already, and even a short `sort` costs half a hash. */
export function sortUtf8(keys: string[]): string[] {
  const isSorted = keys.every((key, i) => i === 0 || compareUtf8(keys[i - 1] as string, key) <= 0);
  return isSorted ? keys : keys.sort(compareUtf8);
}
