// The statistic of dudect (Reparaz, Balasch and Verbauwhede, "Dude, is my code constant time?", 2017).

/** Interruptions give times a long tail, which would drown a small difference, so each crop cuts it elsewhere. */
const CROPS = [0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 1];

/** Welch's t between the two classes, over the times up to `ceiling`. 0 where there are too few to tell. */
function welch(times: Float64Array, classes: Uint8Array, ceiling: number): number {
  const [a, b] = [0, 1].map((wanted) => {
    const kept = times.filter((time, i) => time <= ceiling && classes[i] === wanted);
    const mean = kept.reduce((sum, time) => sum + time, 0) / kept.length;
    const variance = kept.reduce((sum, time) => sum + (time - mean) ** 2, 0) / (kept.length - 1);
    return { mean, error: variance / kept.length };
  }) as [{ mean: number; error: number }, { mean: number; error: number }];
  return (a.mean - b.mean) / Math.sqrt(a.error + b.error) || 0;
}

/** The largest |t| of any crop. `classes[i]` is 0 or 1. */
export function largestT(times: Float64Array, classes: Uint8Array): number {
  const sorted = times.toSorted();
  const ceilings = CROPS.map((share) => sorted[Math.ceil(share * sorted.length) - 1] as number);
  return Math.max(...ceilings.map((ceiling) => Math.abs(welch(times, classes, ceiling))));
}
