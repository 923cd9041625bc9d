// Asks the `subject` option whose token this is.
import {
  decimal,
  isBytes,
  readBytes,
  refuseAnswer,
  type Traits,
  toBytes,
  typeName,
  type Verified,
} from "@tokenport/core-crypto";
import { hashOf } from "./entries.js";

/** What a logout ends. `7`, `7n`, `"7"` and the UTF-8 of `"7"` are one subject. */
export type Subject = string | Uint8Array | number | bigint;

export type SubjectOption<Payload> = (token: Verified<Payload>) => Subject | readonly Subject[];

export function hashSubject(name: string, subject: unknown): string {
  if (typeof subject === "string" || isBytes(subject)) return hashOf(readBytes(name, subject));
  if (typeof subject === "bigint" || Number.isSafeInteger(subject)) return hashOf(decimal(subject as number));
  return refuseAnswer(subject, `${name} must be a string, bytes or a whole number, not ${typeName(subject)}`);
}

/** Gives the hash of each of a token's subjects. */
export function subjectReader(
  subject: SubjectOption<unknown> | undefined,
  traits: Traits,
): (verified: Verified<unknown>) => string[] {
  if (!subject) return () => [];
  const hashAnswer = (name: unknown): string => hashSubject("what subject returns", name);
  return (verified) => {
    // `subject` gets bytes whatever `as` asked for, or one token could have two subjects.
    const isView = traits.payload === "bytes" && !isBytes(verified.payload);
    const names = subject(
      isView ? { ...verified, payload: toBytes(readBytes("payload", `${verified.payload}`)) } : verified,
    );
    return Array.isArray(names) ? Array.from(names, hashAnswer) : [hashAnswer(names)];
  };
}
