// What ssh-keygen writes (OpenSSH's PROTOCOL.key, and RFC 4253, section 6.6). Node cannot read it.
import type { ByteString } from "@tokenport/core-crypto";
import { DAMAGED, ENCRYPTED, KeyFault, NOT_RSA } from "./key-fault.js";

export const OPENSSH_MAGIC = "openssh-key-v1\0";

interface Reader {
  uint32(): number;
  field(): ByteString;
}

function reader(bytes: ByteString): Reader {
  let at = 0;
  function take(length: number): ByteString {
    if (at + length > bytes.length) throw new KeyFault(DAMAGED);
    at += length;
    return bytes.slice(at - length, at);
  }
  const uint32 = (): number => [...take(4)].reduce((value, byte) => value * 256 + byte.charCodeAt(0), 0);
  return { uint32, field: () => take(uint32()) };
}

/** Gives n and e. */
export function readOpenSshPublicKey(blob: ByteString): ByteString[] {
  const { field } = reader(blob);
  if (field() !== "ssh-rsa") throw new KeyFault(NOT_RSA);
  const [e, n] = [field(), field()];
  return [n, e];
}

/** Gives n, e, d, p, q and qi. */
export function readOpenSshPrivateKey(file: ByteString): ByteString[] {
  const outer = reader(file.slice(OPENSSH_MAGIC.length));
  const [cipher, _kdf, _kdfOptions] = [outer.field(), outer.field(), outer.field()];
  if (cipher !== "none") throw new KeyFault(ENCRYPTED);
  const [count, _publicKey] = [outer.uint32(), outer.field()];
  const { uint32, field } = reader(outer.field());
  const [check, checkAgain] = [uint32(), uint32()];
  if (count !== 1 || check !== checkAgain) throw new KeyFault(DAMAGED);
  if (field() !== "ssh-rsa") throw new KeyFault(NOT_RSA);
  const [n, e, d, qi, p, q] = [field(), field(), field(), field(), field(), field()];
  return [n, e, d, p, q, qi];
}
