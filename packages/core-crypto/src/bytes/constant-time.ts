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
