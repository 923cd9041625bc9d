import type { SignOptions } from "./options.js";

/**
 * A request's session, whether or not anyone is logged in: gorilla's `Session`, or scs's session data.
 * Nothing is written until `save`, whose argument depends on the framework.
 * @example
 * const session = await auth.session(req);
 * session.login({ user: "alice" });
 * session.addFlash("Welcome");
 * await session.save(res);
 */
export interface RequestSession<Save = unknown, Sign = SignOptions> {
  /** A copy of every field as plain data, including those that the schema hides. */
  readonly values: Record<string, unknown>;
  /** A copy of one field as plain data. `T` is the caller's word, and is not checked. */
  get<T = unknown>(name: string): T | undefined;
  /** A field keeps its Go type. Throws a `TypeError` that names the field if the value does not fit. */
  set(name: string, value: unknown): void;
  delete(name: string): void;
  /** Gives a field, and deletes it. */
  pop<T = unknown>(name: string): T | undefined;
  /** Adds a message to the list under `key`, which is `"_flash"` by default. */
  addFlash(value: unknown, key?: string): void;
  /** Gives the messages under `key`, and uses them up. */
  flashes<T = unknown>(key?: string): T[];
  /** Sets these fields and keeps the others, under a new id and a new login time. The result must match the schema. */
  login(fields: object, signOptions?: Sign): void;
  /** Takes a new id for the same login, as after a change of role. */
  renewId(): void;
  /** Ends the session. What is set afterwards, such as a flash, starts a new and anonymous one. */
  logout(): void;
  /**
   * Writes the changes, if there are any. If the session has ended since it was read, it rejects with a `TokenError`,
   * unless `login` or `logout` was called.
   */
  save: Save;
}
