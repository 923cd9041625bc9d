// Reads the arguments of `writeHead`, in each form that Node takes.
import type { OutgoingHttpHeader, ServerResponse } from "node:http";

type Header = [name: string, value: OutgoingHttpHeader];

/** The headers come second or third: as an object, a list of pairs, or one flat list of names and values. */
export function headersIn([, second, third]: unknown[]): Header[] {
  const given = typeof second === "string" ? third : (third ?? second);
  if (!given) return [];
  if (!Array.isArray(given)) return Object.entries(given);
  if (Array.isArray(given[0])) return given;
  return given.flatMap((name, i): Header[] => (i % 2 === 0 ? [[name, given[i + 1]]] : []));
}

/** Sets those headers on the response, where they can be read and changed. Gives the arguments that are left. */
export function moveHeaders(res: ServerResponse, args: unknown[]): unknown[] {
  const seen = new Set<string>();
  for (const [name, value] of headersIn(args)) {
    // A name replaces what was set before, but may itself be given twice.
    const isRepeated = seen.has(name.toLowerCase());
    res.setHeader(name, isRepeated ? ([res.getHeader(name), value].flat() as string[]) : value);
    seen.add(name.toLowerCase());
  }
  return args.slice(0, typeof args[1] === "string" ? 2 : 1);
}
