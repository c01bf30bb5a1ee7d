"""A hospital system on PHP's real SoapServer, with a WSDL in each style that hospitals use."""

import json
import os
import subprocess
from urllib.parse import urlencode

from jinja2 import Template

from mappings.card.fields import FIELDS, Kind
from tests.support import needs
from tests.support.waiting import eventually, free_port, is_listening

STYLES = (
    "doc_literal",
    "doc_qualified",
    "doc_flat",
    "rpc_literal",
    "rpc_encoded",
    "rpc_anytype",
    "rpc_soapenc",
)
_TYPES = {
    Kind.INTEGER: "long",
    Kind.DECIMAL: "decimal",
    Kind.DATE: "date",
    Kind.TIME: "dateTime",
    Kind.PNG: "base64Binary",
    Kind.PDF: "base64Binary",
}


def his_wsdl(style):
    template = Template((needs.ROOT / "tests/peers/his.wsdl.j2").read_text())
    return template.render(
        style=style, fields=[(f.name, _TYPES.get(f.kind, "string")) for f in FIELDS]
    )


class PhpHis:
    def __init__(self, folder, password="zażółć", post_max_size="64M"):
        php = needs.program("php", "php-cli")
        if b"soap" not in subprocess.check_output([php, "-m"]):
            needs.lacking("the package php-soap")
        self._folder, self._password = folder, password
        for style in STYLES:
            (folder / f"{style}.wsdl").write_text(his_wsdl(style))
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        options = ["-d", f"post_max_size={post_max_size}", "-d", "memory_limit=512M"]
        self._process = subprocess.Popen(
            [php, *options, "-S", f"127.0.0.1:{port}", needs.ROOT / "tests/peers/his.php"],
            env=os.environ | {"HIS_FOLDER": str(folder), "HIS_PASSWORD": password},
            stderr=subprocess.DEVNULL,
        )
        eventually(lambda: is_listening(port))

    def settings(self, style="doc_literal", address=None):
        query = f"&{urlencode({'address': address})}" if address else ""
        return {
            "his.wsdl_url": f"{self.url}/{style}?wsdl{query}",
            "his.rest_url": f"{self.url}/rest",
            "his.login": "his",
            "his.password": self._password,
        }

    def take_cards(self):
        """Those saved since the last call."""
        files = sorted(self._folder.glob("*.json"))
        cards = [json.loads(file.read_text()) for file in files]
        for file in files:
            file.unlink()
        return cards

    def stop(self):
        self._process.terminate()
        self._process.wait()
