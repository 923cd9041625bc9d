"""A signed id, for a session cookie."""

import hmac
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import common
from common import InvalidTokenError

ID = re.compile(r'(?:(?![",:;\\])[!-~])*')
COOKIE_VALUE = re.compile(r'(?:(?!["\\])[ -~])*')
COOKIE_NAME = re.compile(r"[A-Za-z0-9!#$%&'*+.^_`|~-]+")
COOKIE_PATH = re.compile(r"(?:/(?:(?!;)[ -~])*)?")
MAX_COOKIE_LENGTH = 4096
WHITE_SPACE = " \t\r\n"


@dataclass(frozen=True)
class South:
    keys: Sequence[bytes] = field(repr=False)
    ttl_ms: int = 168 * 3_600_000
    cookie_name: str = "sessionToken"
    cookie_path: str = "/"
    max_token_length: int = common.MAX_TOKEN_LENGTH

    def __post_init__(self) -> None:
        common.check_keys(self.keys)
        if self.ttl_ms < 1000:
            raise ValueError("the lifetime must be at least one second")
        if any(len(key) != 32 for key in self.keys):
            raise ValueError("a key must have exactly 32 bytes")
        if not COOKIE_NAME.fullmatch(self.cookie_name):
            raise ValueError("the cookie's name is not allowed")
        if not COOKIE_PATH.fullmatch(self.cookie_path):
            raise ValueError("the cookie's path is not allowed")
        if self.cookie_name.lower().startswith("__host-") and self.cookie_path != "/":
            raise ValueError("a __Host- cookie needs the path /")

    def sign(self, user_id: str, *, now_ms: int) -> str:
        if not ID.fullmatch(user_id):
            raise ValueError("the id holds a character that is not allowed")
        message = f"{user_id}:{common.seconds(now_ms):d}"
        token = f"{message}:{_mac(self.keys[0], message)}"
        common.refuse_too_large(token, self.max_token_length)
        return token

    def verify(self, token: str, *, now_ms: int) -> str:
        common.reject_too_large(token, self.max_token_length)
        if token.count(":") != 2:
            raise InvalidTokenError("malformed")
        user_id, created_text, mac = token.split(":")
        created = common.parse_decimal(created_text)
        if not ID.fullmatch(user_id) or not mac.endswith("="):
            raise InvalidTokenError("malformed")
        message = f"{user_id}:{created_text}"
        common.check_mac(mac, (_mac(key, message) for key in self.keys))
        if common.seconds(now_ms) > created + common.seconds(self.ttl_ms):
            raise InvalidTokenError("expired")
        return user_id

    def cookie(self, user_id: str, *, now_ms: int) -> str:
        """Gives the value of a Set-Cookie header."""
        token = self.sign(user_id, now_ms=now_ms)
        common.refuse_too_large(self.cookie_name + token, MAX_COOKIE_LENGTH)
        path = f"; Path={self.cookie_path}" if self.cookie_path else ""
        max_age = common.seconds(self.ttl_ms)
        return f"{self.cookie_name}={token}{path}; Max-Age={max_age}; HttpOnly; Secure"

    def verify_cookie(self, cookie_header: str, *, now_ms: int) -> str:
        for pair in cookie_header.split(";"):
            name, _, value = pair.strip(WHITE_SPACE).partition("=")
            name = name.strip(WHITE_SPACE)
            if len(value) >= 2 and value[0] == value[-1] == '"':
                value = value[1:-1]
            if name == self.cookie_name and COOKIE_VALUE.fullmatch(value):
                return self.verify(value, now_ms=now_ms)
        raise InvalidTokenError("malformed")


def _mac(key: bytes, message: str) -> str:
    mac = hmac.digest(key, message.encode(), "sha256")
    return common.encode_base64url(mac, padded=True)
