"""/ws/swd: what SWD PRM modules tell the hub beyond the ten operations."""

from hub.access.tokens import Role
from hub.core import Work
from hub.missions import orders
from hub.soap.exchange import Exchange, Result
from hub.soap.models import ACK, DESTINATION, strings
from hub.soap.service import SoapService

service = SoapService("swd", Role.SWD)


@service.command("CancelRequest", strings("token requestNumber reasonText"), ACK)
def cancel(work: Work, exchange: Exchange) -> Result:
    exchange.concerns(orders.cancel(work, exchange.form))
    return exchange.ack()


@service.command(
    "UpdateRequestDestination",
    strings("token requestNumber", DESTINATION, "appointedPlaceToLand"),
    ACK,
)
def change_destination(work: Work, exchange: Exchange) -> Result:
    exchange.concerns(orders.change_destination(work, exchange.form))
    return exchange.ack()
