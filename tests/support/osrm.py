"""A real OSRM on an invented map: a river, and one bridge far to the north."""

import os
import subprocess
from pathlib import Path

from tests.support import needs
from tests.support.waiting import eventually, free_port, is_listening

SCENE, ACROSS_THE_RIVER, DOWN_THE_ROAD = (50.9, 17.3), (50.9, 17.34), (50.82, 17.3)

_ROAD = (DOWN_THE_ROAD, SCENE, (51.1, 17.3), (51.1, 17.34), ACROSS_THE_RIVER)
_INSTALLED = Path(os.environ.get("SWD_HUB_OSRM", needs.ROOT / ".venv/osrm"), "osrm")


class Osrm:
    def __init__(self, folder):
        if not _INSTALLED.exists():
            needs.lacking("OSRM: make osrm")
        nodes = [
            f'<node id="{n}" lat="{a}" lon="{b}" version="1"/>' for n, (a, b) in enumerate(_ROAD, 1)
        ]
        way = "".join(f'<nd ref="{n + 1}"/>' for n in range(len(_ROAD)))
        road = f'<way id="1" version="1">{way}<tag k="highway" v="primary"/></way>'
        (folder / "map.osm").write_text(f'<osm version="0.6">{"".join(nodes)}{road}</osm>')
        quietly = {"cwd": folder, "stdout": subprocess.DEVNULL}
        profile = _INSTALLED / "share/profiles/car.lua"
        subprocess.run(
            [_INSTALLED / "bin/osrm-extract", "-p", profile, "map.osm"], check=True, **quietly
        )
        subprocess.run([_INSTALLED / "bin/osrm-contract", "map.osrm"], check=True, **quietly)
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        command = [_INSTALLED / "bin/osrm-routed", "-i", "127.0.0.1", "-p", str(port), "map.osrm"]
        self._process = subprocess.Popen(command, **quietly)
        eventually(lambda: is_listening(port))

    def stop(self):
        self._process.kill()
        self._process.wait()
