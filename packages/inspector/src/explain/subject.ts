// The user's set-up, opened.
import type { Instance, Setup } from "../model/index.js";
import { open } from "../run/instance.js";

/** A set-up with its instance, or with the reason why its key was refused. */
export type Subject = { setup: Setup } & (
  | { instance: Instance; setClock(time: number | undefined): void }
  | { refusal: string }
);

/** Whether a guess may cure what a factory refuses. Any other refusal is wrong use. */
function isSymptom({ format }: Setup, refusal: string): boolean {
  const [isOfKey, field = ""] = /^(?:keys\[\d+\](?:\.(\w+))?|the key )/.exec(refusal) ?? [];
  return isOfKey ? !format.exactKeyFields?.includes(field) : (format.symptoms?.test(refusal) ?? false);
}

export async function openSubject(setup: Setup): Promise<Subject> {
  let clock: number | undefined;
  try {
    // A second instance for another time could cost a second slow start.
    const instance = await open({ ...setup, now: () => clock ?? setup.now() });
    return { setup, instance, setClock: (time) => (clock = time) };
  } catch (error) {
    if (error instanceof TypeError && isSymptom(setup, error.message))
      return { setup, refusal: error.message };
    throw error;
  }
}
