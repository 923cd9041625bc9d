export type Awaitable<T> = T | PromiseLike<T>;

/**
 * Where revocations are kept: whole numbers from 0 to 2^53 - 1, under ASCII keys of 45 characters.
 * An entry lasts for `ttl` milliseconds, which may be `Infinity`, and then counts as absent.
 * `checkStore` from `@tokenport/revocation/testing` tests a store of your own.
 * @example const store: Store = { get: readRows, add: insertUnlessLive, raise: upsertGreatest };
 */
export interface Store {
  /** Gives each key's value in order, or `null`. It must see every write that has been answered. */
  get(keys: readonly string[]): Awaitable<readonly (number | null)[]>;
  /** In one atomic step, writes the entry unless there is one. Gives the value that the key then holds. */
  add(key: string, value: number, ttl: number): Awaitable<number>;
  /**
   * In one atomic step, writes the entry, keeping the greater value and the later end if there is one.
   * Gives the value that the key then holds.
   */
  raise(key: string, value: number, ttl: number): Awaitable<number>;
}

// A registered symbol is the same in the ESM and CommonJS builds, where the class is not.
const BRAND = /* @__PURE__ */ Symbol.for("tokenport.StoreError");

/**
 * The store is down, slow or full, or its answer makes no sense. It says nothing about the token, so
 * answer 5xx and leave the cookie alone.
 * @example if (error instanceof StoreError) return new Response("Try again", { status: 503 });
 */
export class StoreError extends Error {
  override readonly name = "StoreError";

  constructor(message: string, options?: { cause?: unknown }) {
    super(message, options);
    Object.defineProperty(this, BRAND, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}
