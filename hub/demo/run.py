"""Sets the stage, and runs the hub on it."""

import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

from hub.core import Hub
from hub.demo import seed
from hub.demo.hospital import Hospital
from hub.demo.narrator import Narrator
from hub.demo.story import Story
from hub.server import Server


def run_demo(data: Path | None, database: str | None, port: int, *, still: bool) -> None:
    with ExitStack() as stack:
        is_temporary = data is None
        if data is None:
            data = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="swd-hub-demo-")))
        seed.refuse_real_data(data, database)
        hub = stack.enter_context(closing(Hub(data, database)))
        server = Server(hub, "127.0.0.1", port)
        narrator = Narrator()
        hospital = stack.enter_context(closing(Hospital(data.absolute() / "hospital", narrator)))
        tokens = seed.prepare(hub, server.url, hospital.settings)

        def begin() -> None:
            narrator.introduce(server.url, data, tokens, still=still, is_temporary=is_temporary)
            if not still:
                Story(server.url, tokens, narrator).start()

        server.run(begin)
        narrator.fall_silent()
