/** Names a global that the runtime lacks, in place of the `ReferenceError` that using it would bring. */
export function needGlobal(name: string, value: unknown, advice = ""): void {
  if (value === undefined) throw new TypeError(`this runtime has no ${name}${advice}`);
}

/** Call this before using WebCrypto's keys and ciphers. */
export function needSubtleCrypto(): void {
  const advice =
    ': a browser gives it only to https and localhost pages, and Jest only under testEnvironment "node"';
  needGlobal("crypto.subtle", globalThis.crypto?.subtle, advice);
}

export function isWorkerd(): boolean {
  return globalThis.navigator?.userAgent === "Cloudflare-Workers";
}
