export interface OptionSpec {
  short?: string;
  /** What the flag takes. Without one, it is a switch. */
  takes?: string;
  /** Names in the environment, beside the option's own in upper case. */
  alsoEnv?: string;
  fallback?: string;
  help: string;
}

const TABLE = {
  pass: { short: "p", takes: "text", help: "password that encrypts tokens" },
  salt: { short: "s", takes: "text", help: "salt for that password" },
  "pass-file": { takes: "file", help: "file that holds the password" },
  "salt-file": { takes: "file", help: "file that holds the salt" },
  rsa: { short: "r", takes: "text", help: "RSA private key that signs tokens" },
  "sign-key": { short: "k", takes: "file", help: "file that holds the RSA private key" },
  "ssl-key": { short: "y", takes: "file", help: "TLS private key" },
  "ssl-cert": { short: "t", takes: "file", help: "TLS certificate" },
  addr: { short: "a", takes: "host:port", fallback: ":6089", help: "where to listen" },
  gen: {
    short: "g",
    takes: "number",
    fallback: "1",
    help: "generation of new tokens, and the lowest accepted",
  },
  json: { short: "j", help: "log as JSON" },
  config: { short: "c", takes: "file", alsoEnv: "CONFIG_FILE", help: "config file" },
  "conf-dir": {
    short: "d",
    takes: "folder",
    alsoEnv: "CONFIG_DIR",
    help: "one more folder to search for uua.*",
  },
  verbose: { short: "v", help: "log each request; twice, also why a token was rejected" },
  "login-limit": {
    takes: "number",
    fallback: "10",
    help: "failed logins for one user and address; 0 is no limit",
  },
  "login-window": { takes: "duration", fallback: "15m", help: "how long failed logins count" },
  "login-concurrency": { takes: "number", fallback: "2", help: "password checks at once, of 64 MiB each" },
  "login-queue": { takes: "number", fallback: "64", help: "logins that may wait for a check" },
  "request-timeout": {
    takes: "duration",
    fallback: "10s",
    help: "how long a client may take to send a request",
  },
  "idle-timeout": {
    takes: "duration",
    // A load balancer must be the one to close, and Google's keeps a connection for ten minutes.
    fallback: "11m",
    help: "how long a connection stays open between requests",
  },
  "trust-proxy": { help: "the same as --trusted-proxies 1" },
  "trusted-proxies": {
    takes: "hops|ranges",
    help: "whose X-Forwarded-For to believe: a count, or a list such as 10.0.0.0/8,::1",
  },
  "redis-url": { takes: "url", help: "share the count of failed logins through Redis" },
  "redis-url-file": { takes: "file", help: "file that holds that URL" },
} satisfies Record<string, OptionSpec>;

export type OptionName = keyof typeof TABLE;

/** Each name is a long flag, a config key and, in upper case, an environment variable. */
export const OPTIONS = Object.entries(TABLE) as [OptionName, OptionSpec][];

/** Pairs of ways to give one thing. If one source gives both, the first counts. */
export const ALTERNATIVES: [OptionName, OptionName][] = [
  ["pass", "pass-file"],
  ["salt", "salt-file"],
  ["sign-key", "rsa"],
  ["trusted-proxies", "trust-proxy"],
  ["redis-url", "redis-url-file"],
];

export function envNames(name: OptionName, { alsoEnv }: OptionSpec): string[] {
  // Go has no VERBOSE, and many other programs do.
  if (name === "verbose") return [];
  const own = name.toUpperCase().replaceAll("-", "_");
  return alsoEnv ? [own, alsoEnv] : [own];
}
