import { isSettled, type Result } from "@tokenport/core-crypto";
import { ModuleExport } from "./flag-values.js";
import type { Bag, Instance, Setup } from "./format.js";
import { mapSecrets } from "./secrets.js";
import type { Spelling } from "./spellings.js";
import { untag } from "./tags.js";

/** Loads the format and runs its factory, which throws a `TypeError` for a bad option. */
export async function open({ format, options, now }: Setup): Promise<Instance> {
  const { create, tags } = await format.load();
  const resolved: Bag = { now };
  for (const [name, value] of Object.entries(options)) {
    resolved[name] =
      value instanceof ModuleExport
        ? await value.load()
        : untag(
            mapSecrets(value, (secret) => secret.bytes()),
            tags,
          );
  }
  return (await create(resolved as never)) as Instance;
}

export interface Checked {
  result: Result<unknown>;
  spelling: Spelling;
}

/** Tries each spelling until one is settled. Failing that, reports on the cleanest one that is beyond doubt. */
export async function check(
  instance: Instance,
  spellings: Iterable<Spelling>,
  options: Bag,
): Promise<Checked> {
  let failure: Checked | undefined;
  for (const spelling of spellings) {
    const result = await instance.tryVerify(spelling.token, options);
    if (result.ok && result.payload instanceof URLSearchParams) result.payload = [...result.payload];
    if (isSettled(result)) return { result, spelling };
    if (!spelling.doubtful) failure = { result, spelling };
  }
  return failure as Checked;
}
