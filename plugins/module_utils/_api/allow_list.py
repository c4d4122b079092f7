# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The addresses from which the API may be used. Tenable keeps a text for each family, and an empty one allows all."""

from __future__ import annotations

import ipaddress
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from .._errors import BrokenReplyError, RejectedError
from .._http.client import Client
from .confirmed import put_confirmed

_PATH = "/access-control/v1/api-security-settings"
FAMILIES: dict[int, Any] = {4: ipaddress.IPv4Address, 6: ipaddress.IPv6Address}


@dataclass(frozen=True, order=True)
class Span:
    """An address, a range or a network."""

    family: int
    first: int
    last: int

    @classmethod
    def parse(cls, text: str, strict: bool = True) -> Span:
        """Raises ValueError. ``strict`` also refuses 10.1.2.3/8, which may be a slip for one address."""
        if "/" in text:
            network = ipaddress.ip_network(text.strip(), strict)
            first, last = network[0], network[-1]
        else:
            start, dash, end = text.partition("-")
            first, last = (ipaddress.ip_address(part.strip()) for part in (start, end if dash else start))
        if "%" in text or first.version != last.version or int(first) > int(last):
            raise ValueError(text)
        return cls(first.version, int(first), int(last))

    def __str__(self) -> str:
        first, last = map(FAMILIES[self.family], (self.first, self.last))
        network, *more = ipaddress.summarize_address_range(first, last)
        return str(first) if first == last else f"{first}-{last}" if more else str(network)


def get_allow_list(client: Client) -> tuple[Span, ...]:
    return client.get(_PATH, parse_allow_list)


def parse_allow_list(content: Any) -> tuple[Span, ...]:
    texts = [content.get(f"allowed_ipv{family}_addresses") or "" for family in FAMILIES]
    # Some other reply must not pass for "no limit".
    if content and not any(f"allowed_ipv{family}_addresses" in content for family in FAMILIES):
        raise KeyError("allowed_ipv4_addresses")
    try:
        return tuple(sorted({Span.parse(part, False) for part in ",".join(texts).split(",") if part.strip()}))
    except ValueError as error:
        raise BrokenReplyError(
            f"The tenant's API allow list cannot be read: {error}. Correct it in Tenable, under API Access Security."
        ) from None


def put_allow_list(client: Client, spans: Sequence[Span], shows: Callable[[], bool]) -> None:
    texts = {family: ", ".join(str(span) for span in spans if span.family == family) for family in FAMILIES}
    body = {f"allowed_ipv{family}_addresses": text for family, text in texts.items()}
    try:
        put_confirmed(client, _PATH, body, shows, "the API allow list")
    except RejectedError as error:
        if error.status != 400:
            raise
        raise error.reworded(
            "Tenable refuses a list that leaves out the address that the request comes from, which is the likely "
            f"cause. Add this machine's public address, or that of its proxy or NAT gateway. {error.msg}"
        ) from None
