"""The protocol of `tokenport conform`. A service needs nothing from this file.

To use a format, copy its module and common.py. signature and luci_tokens also
need go_json.py. Signing raises ValueError for what must not be signed, and
verifying raises InvalidTokenError. For now_ms, pass time.time_ns() // 1_000_000.
"""

import json
import re
import sys
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from typing import Any
from zoneinfo import ZoneInfo

import go_json
from brief import Brief
from common import InvalidTokenError
from fst import Fst
from luci_tokens import LuciTokens, State
from signature import Signature
from signedstrings import SignedStrings
from south import South

Fields = dict[str, Any]

NANOSECONDS = {
    "ns": 1,
    "us": 10**3,
    "\u00b5s": 10**3,
    "\u03bcs": 10**3,
    "ms": 10**6,
    "s": 10**9,
    "m": 60 * 10**9,
    "h": 3600 * 10**9,
}
DURATION_TERM = rf"([0-9]+\.?[0-9]*|\.[0-9]+)({'|'.join(NANOSECONDS)})"


def duration_ms(text: str) -> int:
    if not re.fullmatch(rf"[+-]?(?:0|(?:{DURATION_TERM})+)", text):
        raise ValueError(f"{text!r} is not a duration")
    terms = re.findall(DURATION_TERM, text)
    total = sum(int(Fraction(number) * NANOSECONDS[unit]) for number, unit in terms)
    if total >= 2**63 or (total > 0 and text.startswith("-")):
        raise ValueError(f"{text!r} is negative or too long")
    if 0 < total < NANOSECONDS["ms"]:
        # In whole milliseconds this would be zero, which can mean no expiry.
        raise NotImplementedError
    return total // NANOSECONDS["ms"]


def as_bytes(value: str | bytes) -> bytes:
    return value.encode() if isinstance(value, str) else value


def as_state(value: str | bytes | list[str | bytes]) -> State:
    if isinstance(value, list):
        return [as_bytes(item) for item in value]
    return as_bytes(value)


def untag(fields: Fields) -> object:
    match list(fields.items()):
        case [("$hex", digits)]:
            return bytes.fromhex(digits)
        case [("$bigint", digits)]:
            return int(digits)
        case [("$number", name)]:
            return float(name)
        case [("$date", str(text))]:
            return datetime.fromisoformat(text)
        case [("$date", unix_ms)]:
            return datetime.fromtimestamp(0, UTC) + timedelta(milliseconds=unix_ms)
        case [("$map", entries)]:
            return go_json.as_go_map(dict(entries))
    return fields


def tag_bytes(value: bytes) -> Fields:
    return {"$hex": value.hex()}


# Each option of the protocol has a parameter's name and a conversion.
OPTIONS: dict[str, tuple[str, Callable[[Any], object]]] = {
    "keys": ("keys", lambda keys: [as_bytes(key) for key in keys]),
    "maxTokenLength": ("max_token_length", int),
    "prefixes": ("prefixes", lambda prefixes: prefixes or [""]),
    "separator": ("separator", lambda separator: separator or "-"),
    "minKeyLength": ("min_key_length", int),
    "hash": ("hash_name", str),
    "ttl": ("ttl_ms", duration_ms),
    "timeZone": ("time_zone", ZoneInfo),
    "expiresAt": ("expires_at_ms", int),
    "postfix": ("postfix", as_bytes),
    "version": ("version", int),
    "state": ("state", as_state),
    "cookieName": ("cookie_name", str),
    "cookiePath": ("cookie_path", str),
}


def parameters(options: Fields) -> Fields:
    return {OPTIONS[name][0]: OPTIONS[name][1](options[name]) for name in options}


def sign(request: Fields) -> str | bytes:
    setup = parameters(request["options"])
    extra = parameters(request.get("signOptions", {}))
    value, now_ms = request["input"], request["now"]
    if request["format"] == "brief" and len(extra) != 1:
        raise ValueError("give either ttl or expiresAt")
    if request["format"] == "brief" and "ttl_ms" in extra:
        extra = {"expires_at_ms": now_ms + extra["ttl_ms"]}
    match request["format"], request.get("method"):
        case "signedstrings", None:
            return SignedStrings(**setup).sign(value)
        case "signature", None:
            return Signature(**setup).sign(value, now_ms=now_ms, **extra)
        case "brief", None:
            return Brief(**setup).sign(as_bytes(value), **extra)
        case "brief", "signValues":
            return Brief(**setup).sign_values(value, **extra)
        case "fst", None:
            return Fst(**setup).sign(as_bytes(value), now_ms=now_ms)
        case "fst", "signRaw":
            return Fst(**setup).sign_raw(as_bytes(value), now_ms=now_ms)
        case "luci-tokens", None:
            return LuciTokens(**setup).sign(value, now_ms=now_ms, **extra)
        case "south", None:
            return South(**setup).sign(value, now_ms=now_ms)
        case "south", "cookie":
            return South(**setup).cookie(value, now_ms=now_ms)
    raise NotImplementedError


def verify(request: Fields) -> object:
    setup = parameters(request["options"])
    extra = parameters(request.get("verifyOptions", {}))
    token, now_ms = request["token"], request["now"]
    match request["format"], request.get("method"):
        case "signedstrings", None:
            return SignedStrings(**setup).verify(token)
        case "signature", None:
            return Signature(**setup).verify(token, now_ms=now_ms)
        case "brief", None:
            return Brief(**setup).verify(token, now_ms=now_ms)
        case "fst", None if isinstance(token, bytes):
            return Fst(**setup).verify_raw(token, now_ms=now_ms)
        case "fst", None:
            return Fst(**setup).verify(token, now_ms=now_ms)
        case "luci-tokens", None:
            return LuciTokens(**setup).verify(token, now_ms=now_ms, **extra)
        case "south", None:
            return South(**setup).verify(token, now_ms=now_ms)
        case "south", "verifyCookie":
            return South(**setup).verify_cookie(token, now_ms=now_ms)
    raise NotImplementedError


def answer(request: Fields) -> Fields:
    try:
        if request["do"] == "verify":
            return {"result": "valid", "payload": verify(request)}
        try:
            return {"token": sign(request)}
        except ValueError as error:
            return {"result": "refused", "message": str(error)}
    except InvalidTokenError as error:
        return {"result": error.code}
    except NotImplementedError:
        return {"result": "unsupported"}


def main() -> None:
    for line in sys.stdin.buffer:
        request = json.loads(line, object_hook=untag)
        print(json.dumps(answer(request), default=tag_bytes), flush=True)


if __name__ == "__main__":
    main()
