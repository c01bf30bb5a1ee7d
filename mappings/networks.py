"""Lists of networks, such as `10.1.0.0/16, 10.2.0.7`."""

import ipaddress
import re
from contextlib import suppress

from mappings.errors import BadValue
from mappings.phrases import Phrases
from mappings.text import quoted


class Networks(Phrases):
    UNREADABLE = "has {part}, which is no network like 10.1.0.0/16"
    NONE = "names no network"


def read_networks(text: str) -> str:
    networks = []
    for part in filter(None, re.split(r"[\s,;]+", text)):
        try:
            networks.append(str(ipaddress.ip_network(part)))
        except ValueError:
            raise BadValue(Networks.UNREADABLE(part=quoted(part))) from None
    if not networks:
        raise BadValue(Networks.NONE())
    return ", ".join(networks)


def is_within(address: str, networks: str) -> bool:
    return closest_match(address, networks) is not None


def closest_match(address: str, networks: str) -> int | None:
    """The prefix's length of the narrowest network that has the address."""
    with suppress(ValueError):
        found = ipaddress.ip_address(address)
        found = getattr(found, "ipv4_mapped", None) or found
        named = (ipaddress.ip_network(each) for each in networks.split(", ") if each)
        return max((each.prefixlen for each in named if found in each), default=None)
    return None


def is_admitted(address: str, mask: str) -> bool:
    """An empty mask admits everyone."""
    return not mask or is_within(address, mask)


def client_address(peer: str, forwarded_for: str, proxies: str) -> str:
    """Read from the right, as only what a trusted proxy appended can be believed."""
    hops = [hop.strip() for hop in forwarded_for.split(",") if hop.strip()]
    while hops and is_within(peer, proxies):
        peer = hops.pop()[:64]
    return peer
