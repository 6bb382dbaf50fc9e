"""Believes X-Forwarded-For and X-Forwarded-Proto from the proxies in `MPC_TRUSTED_PROXY`, and from nobody else."""

import logging
import socket
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from mpc_core.errors import MPCError

Address = IPv4Address | IPv6Address
Network = IPv4Network | IPv6Network

_LOOK_UP_EVERY_SECONDS = 10
_MOST_WARNINGS = 10


def _address(text: str) -> Address:
    address = ip_address(text.partition("%")[0])
    return getattr(address, "ipv4_mapped", None) or address


def _looked_up(name: str) -> list[Address]:
    with suppress(OSError, UnicodeError):
        return [_address(str(place[0])) for *_, place in socket.getaddrinfo(name, None, type=socket.SOCK_STREAM)]
    return []


def _networks(entry: str) -> list[Network]:
    """Nothing for an entry that is neither an address, nor a network, nor a name that is known now."""
    if entry == "*":
        return [ip_network("0.0.0.0/0"), ip_network("::/0")]
    with suppress(ValueError):
        return [ip_network(entry, strict=False) if "/" in entry else ip_network(_address(entry))]
    is_name = any(map(str.isalpha, entry)) and not set(entry) & set(":/*")
    return [ip_network(address) for address in _looked_up(entry)] if is_name else []


def _can_reach(network: Network, listening: Address) -> bool:
    if network.version != listening.version or network.is_multicast:
        return False
    if network.num_addresses == 1 and network.network_address.is_unspecified:
        return False
    return not listening.is_loopback or network.is_loopback or listening in network


def require_reachable(entries: Sequence[str], host: str) -> None:
    """An entry that can never match would leave every user with the proxy's address, and nobody would know."""
    listening = _looked_up(host)
    for entry in entries:
        if not (networks := _networks(entry)):
            raise MPCError(
                f"MPC_TRUSTED_PROXY: {entry!r} is not an address, a network such as 172.17.0.0/16, or a known name. "
                "Give no port and no http://."
            )
        if listening and not any(_can_reach(network, own) for network in networks for own in listening):
            raise MPCError(f"MPC_TRUSTED_PROXY: no request can come from {entry!r} while MPC listens on {host}.")


class BehindProxies:
    """A WSGI application around another."""

    def __init__(self, application: WSGIApplication, entries: Sequence[str]) -> None:
        self._direct, self._proxied = application, ProxyFix(application, x_for=1, x_proto=1)
        self._known = {entry: _networks(entry) for entry in entries}
        self._looked_up_at = time.monotonic()
        self._warned_of: set[str] = set()

    def _trusts(self, peer: str) -> bool:
        if time.monotonic() > self._looked_up_at + _LOOK_UP_EVERY_SECONDS:  # a restarted container has a new address
            self._looked_up_at = time.monotonic()
            self._known = {entry: _networks(entry) or before for entry, before in self._known.items()}
        return any(_address(peer) in network for networks in self._known.values() for network in networks)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ.keys() & {"HTTP_X_FORWARDED_FOR", "HTTP_X_FORWARDED_PROTO"}:
            peer = environ["REMOTE_ADDR"]
            if self._trusts(peer):
                return self._proxied(environ, start_response)
            if peer not in self._warned_of and len(self._warned_of) < _MOST_WARNINGS:
                self._warned_of.add(peer)
                advice = "If that is your proxy, add it to MPC_TRUSTED_PROXY."
                logging.getLogger(__name__).warning(
                    "Warning: X-Forwarded headers from %s are ignored. %s", peer, advice
                )
        return self._direct(environ, start_response)
