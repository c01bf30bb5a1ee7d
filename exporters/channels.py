"""The built-in channels, which setup.cfg registers as entry points."""

from collections.abc import Mapping

from exporters import formats, settings
from exporters.files import FileExporter
from exporters.http.rest import RestExporter
from exporters.protocol import Value
from exporters.soap.exporter import SoapExporter


class HisXmlFile(FileExporter):
    title = "Plik XML"
    extension = "xml"

    def content(self, fields: Mapping[str, Value]) -> bytes:
        return formats.as_xml(fields, self.style)


class HisCsvFile(FileExporter):
    title = "Plik CSV"
    extension = "csv"
    settings = (*settings.FILES, *settings.CSV)

    @property
    def may_hold_references(self) -> bool:
        return self.config[settings.CSV_REFERENCES.name] == "true"

    def content(self, fields: Mapping[str, Value]) -> bytes:
        delimiter = self.config[settings.CSV_DELIMITER.name].replace("tab", "\t")
        is_verbatim = self.config[settings.CSV_VERBATIM.name] == "true"
        return formats.as_csv(fields, self.style, delimiter=delimiter, verbatim=is_verbatim)


class HisRest(RestExporter):
    title = "Webservice Rest"
    settings = settings.HIS_REST


class HisSoap(SoapExporter):
    title = "Webservice SOAP"


class Warehouse(RestExporter):
    title = "Hurtownia REST"
    destination = "warehouse"
    settings = settings.WAREHOUSE


class Topsor(RestExporter):
    title = "TOPSOR"
    destination = "topsor"
    priority_only = True
    settings = settings.TOPSOR
