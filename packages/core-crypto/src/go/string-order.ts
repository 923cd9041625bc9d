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
