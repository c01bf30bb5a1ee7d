"""The built-in channels, which setup.cfg registers as entry points."""

from exporters import formats, settings
from exporters.http.rest import RestExporter
from exporters.protocol import OutgoingCard
from exporters.ssh.exporter import FileExporter


class HisXmlFile(FileExporter):
    title = "Plik XML"
    extension = "xml"

    def content(self, card: OutgoingCard) -> bytes:
        return formats.as_xml(card.fields)


class Warehouse(RestExporter):
    title = "Hurtownia REST"
    destination = "warehouse"
    url_setting = "warehouse.rest_url"
    settings = settings.WAREHOUSE
