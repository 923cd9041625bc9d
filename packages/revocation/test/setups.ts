// Each format, wrapped, with a clock that stands still until a test moves it.
import { HOUR, NOW, subjects } from "../../../tooling/suites/quick/subjects.js";
import { memoryStore, withRevocation } from "../src/index.js";

export { HOUR, NOW };

export const clock = { time: NOW };
export const now = () => clock.time;
export const keys = [new Uint8Array(32).fill(7)];

export const formats = subjects;
/** Those whose tokens have an age, and so can have a subject. */
export const datedFormats = subjects.filter(({ expires }) => expires);

/** Those whose payload takes any field, and so can hold a login time. */
export const loginFormats = subjects
  .filter(({ name }) => ["signature", "luci-tokens", "securecookie"].includes(name))
  .map((format) => ({ ...format, holding: (user) => ({ user }) }));

export const userOf = ({ payload }) => payload.user ?? payload;
export const outcome = (result) => (result.ok ? "ok" : result.code);

const instances = new Map();

/** Kept, since making a uua instance runs Argon2id. */
async function bareInstance(format, clockTolerance) {
  const id = `${format.name} ${clockTolerance}`;
  if (!instances.has(id)) instances.set(id, (await format.make({ now, clockTolerance })).tokens);
  return instances.get(id);
}

/** A store that records its calls. `before` and `after` may delay or spoil one. */
export function watched(inner = memoryStore({ now })) {
  const store = { inner, calls: [], before() {}, after() {} };
  for (const method of ["get", "add", "raise"]) {
    store[method] = async (...args) => {
      store.calls.push([method, ...args]);
      await store.before(method, ...args);
      const answer = await inner[method](...args);
      await store.after(method, ...args);
      return answer;
    };
  }
  return store;
}

/** Tokens live for an hour. The clock starts inside a second, so that rounding shows. */
export async function setUp(format, { clockTolerance = "0s", store = watched(), ...options } = {}) {
  clock.time = NOW + 400;
  const bare = await bareInstance(format, clockTolerance);
  const dated = format.expires && { subject: userOf, lifetime: "1h" };
  const tokens = withRevocation(bare, { store, ...dated, ...options });
  const optionsFor = (user) => format.verifyOptions?.(format.holding(user));
  return {
    bare,
    tokens,
    store,
    optionsFor,
    sign: (user = "alice") => tokens.sign(format.holding(user)),
    /** As a Go service would, which knows nothing of the store. */
    signBare: async (user = "alice") => bare.sign(format.holding(user), format.signOptions),
    check: async (token, user = "alice") => outcome(await tokens.tryVerify(token, optionsFor(user))),
    checkBare: async (token, user = "alice") => outcome(await bare.tryVerify(token, optionsFor(user))),
    consume: async (token, user = "alice") => outcome(await tokens.tryConsume(token, optionsFor(user))),
    revoke: (token, user = "alice") => tokens.revoke(token, optionsFor(user)),
  };
}

/** Moves the clock to the last millisecond at which the format itself takes the token. */
export async function goToLastMoment(isValid) {
  let [valid, invalid] = [clock.time, clock.time + 1000 * HOUR];
  while (invalid - valid > 1) {
    clock.time = Math.floor((valid + invalid) / 2);
    if (await isValid()) valid = clock.time;
    else invalid = clock.time;
  }
  clock.time = valid;
}

export function tally(outcomes) {
  const counts = {};
  for (const name of outcomes) counts[name] = (counts[name] ?? 0) + 1;
  return counts;
}
