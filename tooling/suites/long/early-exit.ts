// core-crypto with the fault that the timing test looks for. The controls are bundled with this in its place.
export * from "@tokenport/core-crypto";

export function constantTimeEqual(expected: string, received: string, start = 0, end = received.length) {
  if (expected.length !== end - start) return false;
  for (let i = 0; i < expected.length; i++)
    if (expected.charCodeAt(i) !== received.charCodeAt(start + i)) return false;
  return true;
}
