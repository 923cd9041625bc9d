// What core-crypto's page offers to the author of a format.
import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import * as core from "@tokenport/core-crypto";
import { aesGcmKey } from "@tokenport/core-crypto/aes";
import { ed25519Key } from "@tokenport/core-crypto/ed25519";
import { rsaPssKey } from "@tokenport/core-crypto/rsa";

const json = core.writeJson({ id: 9007199254740993n, tag: "<b>" });
assert.equal(json, '{"id":9007199254740993,"tag":"\\u003cb\\u003e"}');
assert.deepEqual(core.readJson(json), { id: 9007199254740993n, tag: "<b>" });
assert.equal(core.formatDuration(core.parseDuration("90m") ?? 0n), "1h30m0s");
assert.equal(core.parseRfc3339(core.formatRfc3339(1000))?.ms, 1000);
assert.equal(core.readCookie("a=1; b=2", "b"), "2");
assert.equal(core.cookieWriter("a", { path: "/" })("1"), "a=1; Path=/");

const text = core.readText("text", "what do ya want for nothing?");
assert.equal(core.decodeBase64(core.encodeBase64(text, "raw-base64url"), "raw-base64url"), text);
const mac = core.sha256.hmac(new TextEncoder().encode("Jefe"))(text, "hex");
assert.ok(core.constantTimeEqual(mac, "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"));

const message = new Uint8Array([1, 2, 3]);
const aes = await aesGcmKey(new Uint8Array(32));
const sealed = new Uint8Array(await aes.seal(new Uint8Array(12), message));
assert.deepEqual([...((await aes.open(new Uint8Array(12), sealed)) ?? [])], [1, 2, 3]);

const ed25519 = ed25519Key(new Uint8Array(32));
assert.deepEqual([ed25519.publicKey.length, ed25519.sign(message).length], [32, 64]);

const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
const { n = "", e = "", d, p, q, dp, dq, qi } = privateKey.export({ format: "jwk" });
const rsa = await rsaPssKey({ n, e, d, p, q, dp, dq, qi }, 1024);
assert.ok(rsa.sign);
assert.equal(await rsa.verify(message, new Uint8Array(await rsa.sign(message))), true);
