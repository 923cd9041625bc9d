// Finding the tokens in a text, as plain data that can be sent from the worker.
import {
  type Candidate,
  FORMATS,
  formatNamed,
  type Recognition,
  recognise,
  type Spelling,
} from "@tokenport/inspector";
import { describeRefusal, type Form, setupOf } from "../form.js";

export interface Read {
  recognition: Recognition;
  /** Why the options could not be used for reading. */
  problem?: string | undefined;
}

type SentCandidate = Omit<Candidate, "format"> & { format: string };

export interface SentRead extends Omit<Read, "recognition">, Pick<Recognition, "foreign"> {
  tokens: SentCandidate[][];
  related: SentCandidate[];
}

/** Reads with the options as they stand, or without them while one is unreadable. */
export async function read(spellings: Spelling[], form?: Form): Promise<Read> {
  try {
    const setup = form && setupOf({ ...form, keys: [] }, "verify");
    return { recognition: await recognise(spellings, { now: Date.now(), options: setup?.options ?? {} }) };
  } catch (error) {
    if (!form) throw error;
    const format = FORMATS.find(({ name }) => name === form.format);
    return { ...(await read(spellings)), problem: describeRefusal((error as Error).message, format) };
  }
}

/** Its place holds the whole text, which a message would copy once for each token. */
export function withoutPlace({ place: _, lead: __, ...spelling }: Spelling): Spelling {
  return spelling;
}

export function pack({ recognition: { tokens, related, foreign }, problem }: Read): SentRead {
  const send = (one: Candidate): SentCandidate => ({
    ...one,
    format: one.format.name,
    spelling: withoutPlace(one.spelling),
  });
  return {
    tokens: tokens.map((readings) => readings.map(send)),
    related: related.map(send),
    foreign,
    problem,
  };
}

export function unpack({ tokens, related, foreign, problem }: SentRead): Read {
  const receive = (one: SentCandidate): Candidate => ({ ...one, format: formatNamed(one.format) });
  const recognition = {
    tokens: tokens.map((readings) => readings.map(receive)),
    related: related.map(receive),
    foreign,
  };
  return { recognition, problem };
}
