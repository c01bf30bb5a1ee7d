"""Adds `serve`, `demo` and `monitor`. They import Twisted late, to keep other commands quick."""

import click
import structlog

from hub.core import EVERY_UNIT, configuration
from hub.entrypoints.cli import main, swd_hub
from hub.entrypoints.cli.options import Options, pass_options
from hub.server.listening import Tls, listen, url_of
from mappings.errors import TerminalError

__all__ = ["main", "swd_hub"]

log = structlog.get_logger()

_pem = click.Path(exists=True, dir_okay=False, resolve_path=True)
_port = click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8080,
    show_default=True,
    help="0 picks a free one.",
)


@swd_hub.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@_port
@click.option("--workers", type=click.IntRange(1, 64), default=1, help="Processes.  [default: 1]")
@click.option("--tls-cert", type=_pem, help="Serve HTTPS with this certificate chain.")
@click.option("--tls-key", type=_pem, help="Its key, if that is in another file.")
@click.option("--tls-client-ca", type=_pem, help="Require a client certificate from this CA.")
@click.option("--tls-card-ca", type=_pem, help="Offer sign-in by smart cards from this CA.")
@pass_options
def serve(
    options: Options,
    host: str,
    port: int,
    workers: int,
    tls_cert: str | None,
    tls_key: str | None,
    tls_client_ca: str | None,
    tls_card_ca: str | None,
) -> None:
    """Run the hub."""
    client_ca = tls_client_ca or tls_card_ca
    if (tls_key or client_ca) and not tls_cert:
        raise TerminalError("--tls-key, --tls-client-ca and --tls-card-ca need --tls-cert.")
    if tls_client_ca and tls_card_ca:
        raise TerminalError("Use --tls-client-ca alone, and put the cards' CA in its file.")
    tls = Tls(tls_cert, tls_key or tls_cert, client_ca, bool(tls_card_ca)) if tls_cert else None
    if tls:
        tls.check()
    hub = options.hub
    with hub.of(EVERY_UNIT).reading() as work:
        # It would claim deliveries, and orders to relay, that only another node can send.
        if locked := configuration.locked(work):
            raise TerminalError(
                f"The secret key for {', '.join(locked)} is not here. Copy secret.key from another "
                f"node into {hub.data}, or if it is lost, set those again with `config set`."
            )
        for warning in work.settings.relay_warnings:
            log.warning(warning)
        if not work.tx.tokens.all():
            log.warning("Nobody can call yet. Make a token: swd-hub token add NAME --role swd")
    listeners = listen(host, port, workers)
    url = url_of(host, listeners[0], tls)

    def announce() -> None:
        log.info(f"swd-hub is listening on {url}", workers=workers)

    if workers == 1:
        from hub.server.process import Server

        Server(hub, listeners[0], tls).run(announce)
    else:
        from hub.server.supervisor import Supervisor

        hub.close()
        Supervisor(hub.data, options.database, listeners, tls).run(announce)


@swd_hub.command()
@_port
@click.option("--still", is_flag=True, help="The simulation does nothing by itself.")
@pass_options
def demo(options: Options, port: int, still: bool) -> None:
    """Run the hub with simulated pilots and two simulated hospitals."""
    from hub.demo.run import run_demo

    run_demo(options.data, options.database, port, still=still)


@swd_hub.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=2575, show_default=True)
@pass_options
def monitor(options: Options, host: str, port: int) -> None:
    """Take monitors' readings and ADT registrations: HL7 v2 over MLLP. Run it beside `serve`."""
    from hub.entrypoints.hl7.mllp import listen_for_monitors
    from hub.entrypoints.http.reactor import REACTOR

    hub = options.hub
    (listener,) = listen(host, port)
    url = url_of(host, listener).replace("http", "mllp", 1)
    listen_for_monitors(hub, listener)
    hub.database.watcher.start()
    REACTOR.callWhenRunning(log.info, f"swd-hub is listening for monitors on {url}")
    REACTOR.run()
