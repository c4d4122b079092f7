"""The addresses from which the API may be used."""

from __future__ import annotations

from collections.abc import Mapping
from ipaddress import ip_address, ip_network

from ..call import Call, Route
from ..wire import Refusal, Reply, json_reply

_PATH = "/access-control/v1/api-security-settings"


def read_list(call: Call) -> Reply:
    return json_reply({_key(family): text for family, text in call.tenant.allowed_addresses.items()})


def replace_list(call: Call) -> Reply:
    # The spec does not say that a family which is left out is kept, so it is lost.
    lists = {family: call.optional(_key(family), str, "") for family in (4, 6)}
    try:
        for family, text in lists.items():
            _ranges(text, family)
    except ValueError:
        raise Refusal(400, "Invalid IP address") from None
    if not allows(lists, call.tenant.seen_address or call.exchange.address):
        raise Refusal(400, "The current client IP address is not included")
    call.tenant.allowed_addresses = lists
    return Reply(204)


def allows(lists: Mapping[int, str], caller: str) -> bool:
    address = ip_address(caller)
    ranges = _ranges(lists[address.version], address.version)
    return not ranges or any(first <= int(address) <= last for first, last in ranges)


def _key(family: int) -> str:
    return f"allowed_ipv{family}_addresses"


def _ranges(text: str, family: int) -> list[tuple[int, int]]:
    ranges = []
    for entry in text.split(",") if text.strip() else ():
        ends = [ip_network(part.strip(), strict=False) for part in entry.split("-", 1)]
        if any(end.version != family for end in ends) or int(ends[0][0]) > int(ends[-1][-1]):
            raise ValueError(entry)
        ranges.append((int(ends[0][0]), int(ends[-1][-1])))
    return ranges


ROUTES = [Route("GET", _PATH, read_list), Route("PUT", _PATH, replace_list)]
