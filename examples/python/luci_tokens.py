"""A signed map of strings, which can be bound to state that it does not carry."""

import hmac
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import common
import go_json
from common import InvalidTokenError

MAC_LENGTH = 32
ALLOWED_CLOCK_DRIFT_MS = 30_000
LONGEST_TTL_MS = 9_223_372_036_854

State = bytes | Sequence[bytes]


@dataclass(frozen=True)
class LuciTokens:
    keys: Sequence[bytes] = field(repr=False)
    ttl_ms: int
    version: int = 0
    max_token_length: int = common.MAX_TOKEN_LENGTH

    def __post_init__(self) -> None:
        common.check_keys(self.keys)
        common.check_ttl(self.ttl_ms)
        if not 0 <= self.version <= 255:
            raise ValueError("the version must be from 0 to 255")

    def sign(
        self,
        payload: Mapping[str, str],
        *,
        now_ms: int,
        ttl_ms: int = 0,
        state: State = b"",
    ) -> str:
        if any(not name or name.startswith("_") for name in payload):
            raise ValueError("a name must not be empty or start with an underscore")
        if not all(isinstance(value, str) for value in payload.values()):
            raise ValueError("each value must be text")
        if not 0 <= ttl_ms <= LONGEST_TTL_MS:
            raise ValueError("the lifetime is out of range")
        fields = {**payload, "_i": f"{now_ms:d}"}
        if ttl_ms > 0:
            fields["_x"] = f"{ttl_ms:d}"
        version = bytes([self.version])
        public = go_json.encode(go_json.as_go_map(fields))
        mac = _mac(self.keys[0], version, public, state)
        token = common.encode_base64url(version + public + mac, padded=False)
        common.refuse_too_large(token, self.max_token_length)
        return token

    def verify(self, token: str, *, now_ms: int, state: State = b"") -> dict[str, str]:
        common.reject_too_large(token, self.max_token_length)
        raw = common.decode_base64url(token, padded=False)
        version, public, mac = raw[:1], raw[1:-MAC_LENGTH], raw[-MAC_LENGTH:]
        if not public:
            raise InvalidTokenError("malformed")
        common.check_mac(mac, (_mac(key, version, public, state) for key in self.keys))
        if version[0] != self.version:
            raise InvalidTokenError("wrong-version")
        fields = _decode_strings(public)
        issued_ms = common.parse_decimal(fields.pop("_i", ""))
        if issued_ms > now_ms + ALLOWED_CLOCK_DRIFT_MS:
            raise InvalidTokenError("not-yet-valid")
        ttl_ms = self.ttl_ms
        if "_x" in fields:
            ttl_ms = common.parse_decimal(fields.pop("_x"))
            if not 0 <= ttl_ms <= LONGEST_TTL_MS:
                raise InvalidTokenError("malformed")
        if now_ms > issued_ms + ttl_ms:
            raise InvalidTokenError("expired")
        return fields


def _decode_strings(public: bytes) -> dict[str, str]:
    # In a dict, a repeated key could hide a value that is not a string.
    pairs = go_json.decode(public, objects_as=tuple)
    if isinstance(pairs, tuple) and all(isinstance(value, str) for _, value in pairs):
        return {_well_formed(name): _well_formed(value) for name, value in pairs}
    raise InvalidTokenError("malformed")


def _well_formed(text: str) -> str:
    return re.sub(r"[\ud800-\udfff]", "\ufffd", text)


def _mac(key: bytes, version: bytes, public: bytes, state: State) -> bytes:
    if isinstance(state, bytes):
        state = [state] if state else []
    frames = (b"%d\n%b" % (len(part), part) for part in (version, public, *state))
    return hmac.digest(key, b"".join(frames), "sha256")
