"""JSON as Go's encoding/json writes it, for signature and luci-tokens."""

import base64
import json
import math
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import NoReturn, TypeVar

from common import InvalidTokenError

MAX_DEPTH = 512

Value = TypeVar("Value")


def as_go_map(entries: Mapping[str, Value]) -> dict[str, Value]:
    # Code points sort in the same order as their UTF-8 bytes.
    return {key: entries[key] for key in sorted(entries)}


def encode(value: object) -> bytes:
    """A dict keeps its order, as a struct does. For a map, use as_go_map first."""
    return _write(value, depth=0).encode()


def decode(data: bytes, *, objects_as: type = dict) -> object:
    try:
        text = data.decode()
        _check_depth(text)
        return json.loads(
            text,
            object_pairs_hook=objects_as,
            parse_int=_read_integer,
            parse_constant=_not_json,
        )
    except ValueError:
        raise InvalidTokenError("malformed") from None


def _write(value: object, depth: int) -> str:
    match value:
        case None | bool() | int():
            return json.dumps(value)
        case float():
            return _write_float(value)
        case str():
            return _write_string(value)
        case bytes():
            return _write_string(base64.b64encode(value).decode())
        case datetime() if value.tzinfo is not None:
            clock = value.astimezone(UTC).replace(tzinfo=None)
            digits = clock.isoformat(timespec="microseconds")
            return _write_string(digits.rstrip("0").removesuffix(".") + "Z")
        case list() | dict() if depth >= MAX_DEPTH:
            raise ValueError("the value nests too deeply")
        case list() | dict():
            # A comprehension would take a second stack frame for each level,
            # and so reach Python's recursion limit before MAX_DEPTH.
            parts = []
            if isinstance(value, list):
                for item in value:
                    parts.append(_write(item, depth + 1))
                return "[" + ",".join(parts) + "]"
            for key, item in value.items():
                parts.append(_write_string(key) + ":" + _write(item, depth + 1))
            return "{" + ",".join(parts) + "}"
    raise ValueError(f"cannot write this {type(value).__name__} as JSON")


def _write_string(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError("the keys of a dict must be text")
    quoted = json.dumps(text, ensure_ascii=False)
    return re.sub("[<>&\u2028\u2029]", lambda found: f"\\u{ord(found[0]):04x}", quoted)


def _write_float(number: float) -> str:
    if not math.isfinite(number):
        raise ValueError("JSON has no NaN or infinity")
    shortest = repr(number).removesuffix(".0")
    if number == 0 or 1e-6 <= abs(number) < 1e21:
        return format(Decimal(shortest), "f")
    return shortest.replace("e-0", "e-")


def _check_depth(text: str) -> None:
    depth = 0
    # Strings are matched too, so that the brackets inside them are not counted.
    for piece in re.findall(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]', text):
        depth += (piece in ("[", "{")) - (piece in ("]", "}"))
        if depth > MAX_DEPTH:
            raise ValueError("the JSON nests too deeply")


def _read_integer(digits: str) -> int | float:
    return -0.0 if digits == "-0" else int(digits)


def _not_json(name: str) -> NoReturn:
    raise ValueError(f"{name} is not JSON")
