"""One module for each route under /ws/."""

from hub.soap.services import ksm, lotnisko, notification, swd

SERVICES = (notification.service, lotnisko.service, swd.service, ksm.service)
