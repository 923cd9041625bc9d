"""A signed JSON value, with an optional expiry."""

import hmac
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import common
import go_json
from common import InvalidTokenError

CLAIMS = re.compile(rb'\{"p":(.+?)(?:,"e":(-?[0-9]+))?\}', re.DOTALL)


@dataclass(frozen=True)
class Signature:
    keys: Sequence[bytes] = field(repr=False)
    hash_name: Literal["sha256", "sha1"] = "sha256"
    max_token_length: int = common.MAX_TOKEN_LENGTH

    def __post_init__(self) -> None:
        common.check_keys(self.keys)

    def sign(self, payload: object, *, now_ms: int, ttl_ms: int = 0) -> str:
        common.check_ttl(ttl_ms)
        claims = b'{"p":' + go_json.encode(payload)
        if ttl_ms > 0:
            claims += b',"e":%d' % common.seconds(now_ms + ttl_ms)
        claims += b"}"
        body = common.encode_base64url(claims, padded=False)
        token = f"{body}.{self._mac(self.keys[0], claims)}"
        common.refuse_too_large(token, self.max_token_length)
        return token

    def verify(self, token: str, *, now_ms: int) -> object:
        common.reject_too_large(token, self.max_token_length)
        body, dot, mac = token.partition(".")
        if not dot:
            raise InvalidTokenError("malformed")
        claims = common.decode_base64url(body, padded=False)
        common.check_mac(mac, (self._mac(key, claims) for key in self.keys))
        parts = CLAIMS.fullmatch(claims)
        if not parts:
            raise InvalidTokenError("malformed")
        payload = go_json.decode(parts[1])
        expiry = common.parse_decimal(parts[2].decode()) if parts[2] else 0
        if expiry > 0 and now_ms > expiry * 1000:
            raise InvalidTokenError("expired")
        return payload

    def _mac(self, key: bytes, claims: bytes) -> str:
        hex_text = hmac.digest(key, claims, self.hash_name).hex()
        return common.encode_base64url(hex_text.encode(), padded=False)
