"""Signed bytes, with an expiry that is shown on a local clock."""

import hmac
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from urllib.parse import urlencode

import common
from common import InvalidTokenError

TOKEN = re.compile(r"([^.]*)\.([0-9]{14})\.(.*)", re.DOTALL)


@dataclass(frozen=True)
class Brief:
    """Without a time_zone, the process's own is used."""

    keys: Sequence[bytes] = field(repr=False)
    time_zone: tzinfo | None = None
    max_token_length: int = common.MAX_TOKEN_LENGTH

    def __post_init__(self) -> None:
        common.check_keys(self.keys)

    def sign(self, data: bytes, *, expires_at_ms: int) -> str:
        expiry = common.seconds(expires_at_ms)
        clock = datetime.fromtimestamp(expiry, self.time_zone)
        body = common.encode_base64url(data, padded=False)
        mac = _mac(self.keys[0], data, expiry)
        # On some systems, %Y does not pad the year to four digits.
        token = f"{body}.{clock.year:04}{clock:%m%d%H%M%S}.{mac}"
        common.refuse_too_large(token, self.max_token_length)
        return token

    def sign_values(
        self, values: Mapping[str, list[str]], *, expires_at_ms: int
    ) -> str:
        query = urlencode(sorted(values.items()), doseq=True)
        return self.sign(query.encode(), expires_at_ms=expires_at_ms)

    def verify(self, token: str, *, now_ms: int) -> bytes:
        common.reject_too_large(token, self.max_token_length)
        parts = TOKEN.fullmatch(token)
        if not parts:
            raise InvalidTokenError("malformed")
        body, digits, mac = parts.groups()
        data = common.decode_base64url(body, padded=False)
        for expiry in self._instants_showing(digits):
            if common.mac_matches(mac, (_mac(key, data, expiry) for key in self.keys)):
                if now_ms > expiry * 1000:
                    raise InvalidTokenError("expired")
                return data
        raise InvalidTokenError("bad-signature")

    def _instants_showing(self, digits: str) -> list[int]:
        year = int(digits[:4])
        month, day, hour, minute, second = map(int, re.findall("..", digits[4:]))
        try:
            clock = datetime(
                year, month, day, hour, minute, second, tzinfo=self.time_zone
            )
            # A clock shows one hour twice when summer time ends.
            instants = {int(clock.replace(fold=fold).timestamp()) for fold in (0, 1)}
            # Python also gives instants for a skipped hour, which no clock shows.
            return [
                instant
                for instant in instants
                if datetime.fromtimestamp(instant, self.time_zone) == clock
            ]
        except (ValueError, OverflowError, OSError):
            raise InvalidTokenError("malformed") from None


def _mac(key: bytes, data: bytes, expiry: int) -> str:
    mac = hmac.digest(key, data + expiry.to_bytes(8, "big", signed=True), "sha256")
    return common.encode_base64url(mac, padded=False)
