"""Signed text that never expires."""

import hmac
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import common
from common import InvalidTokenError


@dataclass(frozen=True)
class SignedStrings:
    keys: Sequence[bytes] = field(repr=False)
    prefixes: Sequence[str] = ("",)
    separator: str = "-"
    min_key_length: int = 32
    max_token_length: int = common.MAX_TOKEN_LENGTH

    def __post_init__(self) -> None:
        common.check_keys(self.keys)
        if any(len(key) < self.min_key_length for key in self.keys):
            raise ValueError("a key is too short")
        if not self.prefixes or isinstance(self.prefixes, str):
            raise ValueError("prefixes must be a list of at least one prefix")
        if re.fullmatch("[0-9a-f]*", self.separator):
            raise ValueError("the separator must not be hex digits alone")

    def sign(self, text: str) -> str:
        message = self.prefixes[0] + text
        token = message + self.separator + _mac(self.keys[0], message.encode())
        common.refuse_too_large(token, self.max_token_length)
        return token

    def verify(self, token: str) -> str:
        common.reject_too_large(token, self.max_token_length)
        message, separator, mac = token.rpartition(self.separator)
        prefixes = [prefix for prefix in self.prefixes if message.startswith(prefix)]
        if not (separator and mac and prefixes):
            raise InvalidTokenError("malformed")
        try:
            signed = message.encode()
        except UnicodeEncodeError:
            raise InvalidTokenError("bad-signature") from None
        common.check_mac(mac, (_mac(key, signed) for key in self.keys))
        return message.removeprefix(max(prefixes, key=len))


def _mac(key: bytes, message: bytes) -> str:
    return hmac.digest(key, message, "sha256").hex()
