export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** How many times longer `slow` takes than `fast`: the median of the ratios within each round. */
export function ratio(slow: readonly number[] = [], fast: readonly number[] = []): number {
  return median(slow.map((time, round) => time / (fast[round] ?? Number.NaN)));
}
