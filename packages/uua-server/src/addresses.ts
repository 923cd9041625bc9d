// Who a request comes from, and whose failed logins count together.
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";

/** IPv4 is held as `::ffff:a.b.c.d`, so that both spellings are one address and match the same ranges. */
type Address = ipaddr.IPv6;
export type Range = { base: Address; bits: number; isIPv4: boolean };

/** The proxies in front of the service: none, a count of hops, or their addresses. */
export type ProxyTrust = false | number | Range[];

/** A translator shows all its IPv4 clients within this one /64 (RFC 6052). */
const NAT64 = ipaddr.IPv6.parseCIDR("64:ff9b::/96");

function parseAddress(text: string): Address | undefined {
  // ipaddr.js alone would take "1" and "010.0.0.1" for addresses.
  if (!isIP(text)) return undefined;
  const withoutZone = text.replace(/%.*/, "");
  if (!ipaddr.isValid(withoutZone)) return undefined;
  const address = ipaddr.parse(withoutZone);
  return address instanceof ipaddr.IPv4 ? address.toIPv4MappedAddress() : address;
}

/** Reads `10.0.0.0/8`, `2001:db8::/32` or one address. */
export function parseRange(text: string): Range | undefined {
  const [, base = "", length] = /^([^/]*)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(base);
  const bits = length === undefined ? 128 : Number(length) + (isIP(base) === 4 ? 96 : 0);
  return address && bits <= 128
    ? { base: address, bits, isIPv4: bits >= 96 && address.isIPv4MappedAddress() }
    : undefined;
}

/** An IPv6 range as wide as `::/0` still holds no IPv4 address. */
function isIn(address: Address, { base, bits, isIPv4 }: Range): boolean {
  return address.isIPv4MappedAddress() === isIPv4 && address.match(base, bits);
}

/** Some proxies add the client's port. */
function parseForwarded(entry: string): Address | undefined {
  return parseAddress(entry.trim().replace(/^\[(.*)\](?::\d+)?$|^((?:::ffff:)?\d+\.[\d.]+):\d+$/i, "$1$2"));
}

/**
 * Each proxy appends the address that called it, and the client may have written anything before that.
 * So the list is read from its end, for as long as the one who wrote the entry is a trusted proxy.
 */
function findClient(peer: Address, forwardedFor: string, trust: ProxyTrust): Address {
  let client = peer;
  for (const [hop, entry] of forwardedFor.split(",").reverse().entries()) {
    const isProxy = Array.isArray(trust) ? trust.some((range) => isIn(client, range)) : hop < Number(trust);
    if (!isProxy) break;
    // Junk must not earn a fresh count, so it is charged to the proxy that passed it on.
    const caller = parseForwarded(entry);
    if (caller) client = caller;
    else if (Array.isArray(trust)) break;
  }
  return client;
}

/** The client's address, and its `network`: an IPv4 address, or the /64 that an IPv6 client can roam in. */
export function identifyClient(
  { socket, headers }: IncomingMessage,
  trust: ProxyTrust,
): { address: string; network: string } {
  const peer = parseAddress(socket.remoteAddress ?? "");
  if (!peer) return { address: "unknown", network: "unknown" };
  const client = findClient(peer, `${headers["x-forwarded-for"] ?? ""}`, trust);
  if (client.isIPv4MappedAddress() || client.match(NAT64)) {
    const address = client.toByteArray().slice(12).join(".");
    return { address, network: address };
  }
  const prefix = new ipaddr.IPv6([...client.parts.slice(0, 4), 0, 0, 0, 0]);
  return { address: client.toRFC5952String(), network: `${prefix.toRFC5952String()}/64` };
}
