"""A mass-casualty incident's screens (WF-05.17). Each module that takes part has the same ones."""

from hub.access.modules import Module
from hub.console.coordinator import common as coordinator
from hub.console.crew import common as crew
from hub.console.dispatch import common as dispatch
from hub.console.mass.room import Room
from hub.console.screens import Screens

SCREENS = (
    *Room("coordinator", coordinator.frame).declare(Screens(Module.COORDINATOR)),
    *Room("dispatch", dispatch.frame).declare(dispatch.on_duty()),
    *Room("crew", crew.frame).declare(crew.screens_for(lambda station: True)),
    *Room("hospital", lambda page, work: {}).declare(Screens(Module.HOSPITAL)),
)
