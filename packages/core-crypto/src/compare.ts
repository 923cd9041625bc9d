/**
 * Compares a MAC that we computed with one from a token. No branch or index depends on the contents;
 * only the length, which is public, ends it early. A JIT makes no promise of constant time, so this
 * is as near as JavaScript gets.
 */
export function constantTimeEqual(expected: string, received: string): boolean {
  if (expected.length !== received.length) return false;
  let difference = 0;
  for (let i = 0; i < expected.length; i++) difference |= expected.charCodeAt(i) ^ received.charCodeAt(i);
  return difference === 0;
}

/** Go's order for strings, which is by UTF-8 bytes. JavaScript's puts U+1F600 before U+FF5E. */
export function compareUtf8(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}
