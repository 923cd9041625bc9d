"""What every format shares. Times and lifetimes are in milliseconds."""

import base64
import hmac
import re
from collections.abc import Iterable, Sequence
from typing import AnyStr, Literal

MAX_TOKEN_LENGTH = 1_048_576

ErrorCode = Literal[
    "malformed",
    "bad-signature",
    "expired",
    "not-yet-valid",
    "wrong-version",
    "too-large",
]


class InvalidTokenError(Exception):
    def __init__(self, code: ErrorCode) -> None:
        super().__init__(code)
        self.code = code


def seconds(milliseconds: int) -> int:
    return milliseconds // 1000


def check_keys(keys: Sequence[bytes]) -> None:
    if not keys or not all(keys):
        raise ValueError("there must be a key, and no key may be empty")


def check_ttl(ttl_ms: int) -> None:
    if ttl_ms < 0:
        raise ValueError("a lifetime must not be negative")


def _length(token: str | bytes) -> int:
    if isinstance(token, bytes):
        return len(token)
    return len(token.encode("utf-16-le", "surrogatepass")) // 2


def refuse_too_large(token: str | bytes, max_length: int) -> None:
    if _length(token) > max_length:
        raise ValueError("the token would be too large")


def reject_too_large(token: str | bytes, max_length: int) -> None:
    if _length(token) > max_length:
        raise InvalidTokenError("too-large")


def mac_matches(received: AnyStr, expected_macs: Iterable[AnyStr]) -> bool:
    # compare_digest raises on text beyond ASCII, which no MAC holds.
    if isinstance(received, str) and not received.isascii():
        return False
    return any(hmac.compare_digest(received, mac) for mac in expected_macs)


def check_mac(received: AnyStr, expected_macs: Iterable[AnyStr]) -> None:
    if not mac_matches(received, expected_macs):
        raise InvalidTokenError("bad-signature")


def encode_base64url(data: bytes, *, padded: bool) -> str:
    text = base64.urlsafe_b64encode(data).decode()
    return text if padded else text.rstrip("=")


def decode_base64url(text: str, *, padded: bool) -> bytes:
    try:
        data = base64.urlsafe_b64decode(text + "=" * (-len(text) % 4))
    except ValueError:
        raise InvalidTokenError("malformed") from None
    # Python's decoder is lenient, and a token must have only one spelling.
    if encode_base64url(data, padded=padded) != text:
        raise InvalidTokenError("malformed")
    return data


def parse_decimal(text: str) -> int:
    # int() alone would also take "+17", "017", "1_7" and other scripts' digits.
    if re.fullmatch(r"0|-?[1-9][0-9]{0,18}", text) and -(2**63) <= int(text) < 2**63:
        return int(text)
    raise InvalidTokenError("malformed")
