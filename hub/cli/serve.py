"""`serve` and `demo`. They import Twisted and Spyne late, to keep the other commands quick."""

import click

from hub.cli.options import Options, pass_options
from hub.cli.output import say

_port = click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8080,
    show_default=True,
    help="0 picks a free one.",
)


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@_port
@pass_options
def serve(options: Options, host: str, port: int) -> None:
    """Run the hub."""
    from hub.server import Server

    server = Server(options.hub, host, port)
    with options.hub.reading() as work:
        if not work.tx.tokens.all():
            say("Nobody can call yet. Make a token: swd-hub token add NAME --role swd")
    server.run(lambda: say(f"swd-hub is listening on {server.url}"))


@click.command()
@_port
@click.option("--still", is_flag=True, help="The simulation does nothing by itself.")
@pass_options
def demo(options: Options, port: int, still: bool) -> None:
    """Run the hub with simulated pilots and a simulated hospital."""
    from hub.demo import run_demo

    run_demo(options.data, options.database, port, still=still)
