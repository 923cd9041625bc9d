/** Converts between Unix seconds and readings of a zone's clock, in seconds since it showed 1970. */
export interface TimeZone {
  toWall(instant: number): number;
  /** Usually one instant; two in the hour that repeats, and none in the hour that is skipped. */
  toInstants(wall: number): number[];
}

/** A UTC day's offsets. No zone changes twice in one day. */
interface Day {
  before: number;
  changesAt: number;
  after: number;
}

const DAY = 86_400;
const MAX_REMEMBERED_DAYS = 4096;

// `Intl` also takes offsets, and abbreviations of its own: to it, BST is Bangladesh.
const NOT_IANA = /^(?:[+-]|(?!CET|EET|EST|GMT|HST|MET|MST|PRC|RO[CK]|UCT|UTC|WET)[A-Z]{3}$)/i;

// Each holds native memory that the collector does not count, and brief's `parseUnverified` asks on every call.
const formats = /* @__PURE__ */ new Map<string | undefined, Intl.DateTimeFormat>();

function offsetFormat(timeZone: string | undefined): Intl.DateTimeFormat {
  const known = formats.get(timeZone);
  if (known) return known;
  try {
    if (!NOT_IANA.test(timeZone ?? "")) {
      const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
      if (formats.size >= 16) formats.clear();
      formats.set(timeZone, format);
      return format;
    }
  } catch {}
  throw new TypeError('timeZone must be an IANA name, such as "UTC" or "Europe/Berlin"');
}

/** `TZ`, where the runtime has an environment and lets us read it without asking its user. */
function zoneVariable(): string | undefined {
  const { Deno } = globalThis as { Deno?: { permissions: { querySync?(what: object): { state: string } } } };
  const permission = Deno?.permissions.querySync?.({ name: "env", variable: "TZ" });
  return permission && permission.state !== "granted" ? undefined : globalThis.process?.env?.TZ;
}

/** Whether the zone database has a file of this name. `Intl` takes more: any letter case, and names of its own. */
function isZoneFile(name: string): boolean {
  try {
    const known = offsetFormat(name).resolvedOptions().timeZone;
    if (name.startsWith("SystemV/")) return false;
    if (known.toLowerCase() === name.toLowerCase()) return known === name;
    // An alias, such as Asia/Kolkata, whose true spelling `Intl` does not tell.
    return !/(?:^|\/)[a-z]|^[A-Z]{3,}\//.test(name);
  } catch {
    return false;
  }
}

/** Go takes `TZ` for the name or path of a zone's file, and all else for UTC. `Intl` would read "GMT+3" or "PST". */
function processZone(): string | undefined {
  const variable = zoneVariable()?.replace(/^:/, "");
  if (variable === undefined) return undefined;
  const name = variable.replace(/^(?:\/.*?zoneinfo\/)?(?:posix\/|right\/)?/, "");
  if (isZoneFile(name)) return name;
  if (!/^(?:\/|localtime$|posixrules$)/.test(variable)) return "UTC";
  throw new TypeError("timeZone is required here, since TZ is a path that names no zone");
}

/** Reads an option that names an IANA zone. The default is the process's, like Go's `time.Local`. */
export function readTimeZone(name: string | undefined): TimeZone {
  const format = offsetFormat(name === undefined ? processZone() : name);
  // `Intl` takes microseconds a call, so answers are kept. The bound matters: forged tokens choose the days.
  const days = new Map<number, Day>();

  function askIntl(instant: number): number {
    const text = format.format(instant * 1000);
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+\u2212-])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    return (sign === "+" ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  }

  function survey(start: number): Day {
    let [low, high] = [start, start + DAY];
    const [before, after] = [askIntl(low), askIntl(high)];
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (askIntl(middle) === before) low = middle;
      else high = middle;
    }
    return { before, changesAt: high, after };
  }

  function offsetAt(instant: number): number {
    const index = Math.floor(instant / DAY);
    let day = days.get(index);
    if (!day) {
      if (days.size >= MAX_REMEMBERED_DAYS) days.clear();
      day = survey(index * DAY);
      days.set(index, day);
    }
    return instant < day.changesAt ? day.before : day.after;
  }

  return {
    toWall: (instant) => instant + offsetAt(instant),
    toInstants(wall) {
      const earlier = wall - offsetAt(wall - DAY);
      const later = wall - offsetAt(wall + DAY);
      if (earlier === later) return [earlier];
      return [earlier, later].filter((instant) => instant + offsetAt(instant) === wall);
    },
  };
}
