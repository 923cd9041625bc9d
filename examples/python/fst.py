"""Signed bytes, with an optional lifetime."""

import hmac
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import common
from common import InvalidTokenError


@dataclass(frozen=True)
class Fst:
    """With a lifetime below one second, tokens never expire.

    Never share a key between a set-up that has a lifetime and one that has none,
    because a token of the first can be reshaped into a token of the second.
    """

    keys: Sequence[bytes] = field(repr=False)
    hash_name: Literal["md5", "sha1", "sha224", "sha256", "sha384", "sha512"] = "sha256"
    ttl_ms: int = 0
    postfix: bytes = field(default=b"", repr=False)
    max_token_length: int = common.MAX_TOKEN_LENGTH

    def __post_init__(self) -> None:
        common.check_keys(self.keys)
        common.check_ttl(self.ttl_ms)

    def sign(self, value: bytes, *, now_ms: int) -> str:
        raw = self.sign_raw(value, now_ms=now_ms)
        token = common.encode_base64url(raw, padded=True)
        common.refuse_too_large(token, self.max_token_length)
        return token

    def sign_raw(self, value: bytes, *, now_ms: int) -> bytes:
        if not value:
            raise ValueError("the value must not be empty")
        issued = b""
        if common.seconds(self.ttl_ms):
            issued = common.seconds(now_ms).to_bytes(8, "little", signed=True)
        mac = self._mac(self.keys[0], value, issued)
        raw = issued + bytes([len(mac)]) + mac + value
        common.refuse_too_large(raw, self.max_token_length)
        return raw

    def verify(self, token: str, *, now_ms: int) -> bytes:
        common.reject_too_large(token, self.max_token_length)
        raw = common.decode_base64url(token, padded=True)
        return self.verify_raw(raw, now_ms=now_ms)

    def verify_raw(self, raw: bytes, *, now_ms: int) -> bytes:
        common.reject_too_large(raw, self.max_token_length)
        lifetime = common.seconds(self.ttl_ms)
        issued, rest = (raw[:8], raw[8:]) if lifetime else (b"", raw)
        if not rest or len(rest) <= 1 + rest[0]:
            raise InvalidTokenError("malformed")
        mac, value = rest[1 : 1 + rest[0]], rest[1 + rest[0] :]
        # The token chose its MAC's length, so ours is never cut to match it.
        common.check_mac(mac, (self._mac(key, value, issued) for key in self.keys))
        expiry = int.from_bytes(issued, "little", signed=True) + lifetime
        if lifetime and common.seconds(now_ms) > expiry:
            raise InvalidTokenError("expired")
        return value

    def _mac(self, key: bytes, value: bytes, issued: bytes) -> bytes:
        return hmac.digest(key, value + issued + self.postfix, self.hash_name)
