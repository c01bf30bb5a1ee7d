"""Short ways through the steps of an order."""

R13 = "Ratownik 13"


def error(ack):
    assert ack["status"] == "error"
    return ack["additionalDataValue"]


def accepted(hub, **fields):
    number = hub.order(**fields)["requestNumber"]
    assert hub.decide(number)["status"] == "ok"
    return number


def transport(hub, team="Samolot 1", **fields):
    route = {"transportCodeFrom": "EPWA", "transportCodeTo": "EPKK"}
    return hub.call("SendEMSRequest", teamName=team, **route, **fields)
