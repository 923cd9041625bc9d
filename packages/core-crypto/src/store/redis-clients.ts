// Each Redis client has its own way to send EVAL. We import none of them, and tell them apart by their members.
import { isBytes, typeName } from "../arguments/types.js";

/** A client or Cluster of node-redis or ioredis, or a client of Upstash. */
export type RedisClient =
  | { eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown> }
  | { eval(script: string, keyCount: number, ...keysAndArguments: string[]): Promise<unknown> }
  | { eval(script: string, keys: string[], args: string[]): Promise<unknown> };

export type RedisArgument = string | Uint8Array;

/** Whether a script's arguments and replies may be any bytes, or only text. */
export type Encoding = "text" | "bytes";

export type Eval = (
  script: string,
  keys: readonly string[],
  args: readonly RedisArgument[],
) => Promise<unknown>;

type Method = (...call: unknown[]) => Promise<unknown>;
type Members = Record<"eval" | "evalBuffer" | "sendCommand", Method> & {
  withTypeMapping?(mapping: object): Members;
  options?: { enableAutoPipelining?: unknown };
  pipeline(commands: unknown[][]): { exec(): Promise<[[error: unknown, reply: unknown]]> };
};

/** The byte that starts a string in Redis's protocol, by which node-redis names the type. */
const BULK_STRING = "$".charCodeAt(0);

/** Both clients would send any other `Uint8Array` wrongly, and neither runs where `Buffer` is missing. */
function withBuffers(args: readonly RedisArgument[]): RedisArgument[] {
  return args.map((arg) => (isBytes(arg) ? Buffer.from(arg) : arg));
}

function ioredis(client: Members, encoding: Encoding): Eval {
  const method = encoding === "bytes" ? "evalBuffer" : "eval";
  if (!isCluster(client) || !client.options?.enableAutoPipelining)
    return (script, keys, args) => client[method](script, keys.length, ...keys, ...withBuffers(args));

  // iovalkey, and ioredis before 5.11, would group the calls by their script and not by their key, and then
  // refuse a group whose keys are on several nodes. A pipeline of our own stays out of those groups.
  return async (script, keys, args) => {
    const command = [method, script, keys.length, ...keys, ...withBuffers(args)];
    const [[error, reply]] = await client.pipeline([command]).exec();
    if (error) throw error;
    return reply;
  };
}

function nodeRedis(client: Members): Eval {
  return (script, keys, args) => client.eval(script, { keys, arguments: withBuffers(args) });
}

function nodeRedis4(client: Members, encoding: Encoding): Eval {
  const options = { returnBuffers: encoding === "bytes" };
  return (script, keys, args) => {
    const command = ["EVAL", script, `${keys.length}`, ...keys, ...withBuffers(args)];
    // A Cluster's own `eval` goes to a random node, so it is told the key to go by.
    return isCluster(client)
      ? client.sendCommand(keys[0], false, command, options)
      : client.sendCommand(command, options);
  };
}

export function isCluster(client: object): boolean {
  return (client as { isCluster?: unknown }).isCluster === true || "masters" in client;
}

export function isUpstash(client: object): boolean {
  return typeof (client as { createScript?: unknown }).createScript === "function";
}

/** Names what has an `eval` that could never give us a script's answer. */
function unusable(client: object): string | undefined {
  const { options } = client as { options?: { legacyMode?: unknown } };
  // These are node-redis 3, and the legacy modes of 4 and of later versions.
  if (
    "internal_send_command" in client ||
    options?.legacyMode ||
    client.constructor?.name === "RedisLegacyClient"
  )
    return "an old or legacy one, which takes callbacks";
  if ("send" in client && "connect" in client && !("sendCommand" in client)) return "Bun's own";
  return "exec" in client && !("connect" in client) && !isUpstash(client)
    ? "a pipeline or transaction"
    : undefined;
}

export function evalOf(caller: string, given: RedisClient, encoding: Encoding): Eval {
  const kinds = encoding === "text" ? "node-redis, ioredis or @upstash/redis" : "node-redis or ioredis";
  const refusal = (what: string): TypeError =>
    new TypeError(`${caller} needs a client of ${kinds}, not ${what}`);
  const fault = typeof given?.eval === "function" ? unusable(given) : typeName(given);
  if (fault) throw refusal(fault);

  const client = given as Members;
  if (isUpstash(client)) {
    if (encoding === "bytes") throw refusal("Upstash's, which carries only text");
    return (script, keys, args) => client.eval(script, keys, args);
  }
  if ("defineCommand" in given) return ioredis(client, encoding);
  if (client.withTypeMapping)
    return nodeRedis(encoding === "bytes" ? client.withTypeMapping({ [BULK_STRING]: Buffer }) : client);
  if (encoding === "text" && !isCluster(client)) return nodeRedis(client);
  if (typeof client.sendCommand !== "function") throw refusal("an object with only eval");
  return nodeRedis4(client, encoding);
}
