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
