"""A client of the contracts, for any server that speaks them."""

from hub.client.soap import Answer, Fault, SoapClient

__all__ = ["Answer", "Fault", "SoapClient"]
