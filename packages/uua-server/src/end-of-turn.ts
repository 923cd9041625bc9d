import { setImmediate } from "node:timers/promises";

let ending: Promise<void> | undefined;

/**
 * Resolves once this turn of the event loop has read every waiting request. Under load, their tokens are
 * then verified back to back and answered together, which saves CPU time and delays no lone request.
 */
export function endOfTurn(): Promise<void> {
  ending ??= setImmediate().then(() => {
    ending = undefined;
  });
  return ending;
}
