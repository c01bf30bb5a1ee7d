"""A letter with one PDF, by SMTP."""

import smtplib
import ssl
from base64 import b64encode
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from email.message import EmailMessage
from email.utils import format_datetime
from socket import SHUT_RDWR
from urllib.parse import urlsplit

from exporters.protocol import Failure, Rejected, TryLater, Unreachable
from exporters.settings import MAIL_PORTS

_SECONDS_A_STEP = 20


class Mailer:
    def __init__(self, config: Mapping[str, str]) -> None:
        for name in ("mail.url", "mail.sender"):
            if not config[name]:
                raise Unreachable(f"{name} is not set. Run: swd-hub config set {name} …")
        self._config = config
        self._server = urlsplit(config["mail.url"])
        self._smtp: smtplib.SMTP | None = None

    def send(self, to: str, fields: Mapping[str, str], pdf: bytes, key: str, at: datetime) -> str:
        """`key` makes the Message-ID, by which a mailbox may know a repeat."""
        sender = self._config["mail.sender"]
        letter = EmailMessage()
        letter["From"], letter["To"] = sender, to
        letter["Subject"] = " ".join(fields["subject"].split())
        letter["Date"] = format_datetime(at)
        letter["Message-ID"] = f"<{key}@{sender.partition('@')[2]}>"
        letter.set_content(fields["text"], cte="quoted-printable")
        letter.add_attachment(
            pdf, maintype="application", subtype="pdf", filename=fields["file_name"]
        )
        try:
            self._open().send_message(letter, sender, [to])
        except OSError as error:
            raise self._explain(error) from None
        finally:
            if self._smtp:
                with suppress(OSError):
                    self._smtp.quit()
                self._smtp.close()
        return f"{self._server.netloc} took the letter."

    def close(self) -> None:
        if self._smtp and self._smtp.sock:
            with suppress(OSError):
                self._smtp.sock.shutdown(SHUT_RDWR)

    def _open(self) -> smtplib.SMTP:
        scheme, host = self._server.scheme, self._server.hostname or ""
        port = self._server.port or MAIL_PORTS[scheme]
        context = ssl.create_default_context(cafile=self._config["mail.ca_file"] or None)
        if scheme == "smtps":
            self._smtp = smtplib.SMTP_SSL(host, port, timeout=_SECONDS_A_STEP, context=context)
        else:
            self._smtp = smtplib.SMTP(host, port, timeout=_SECONDS_A_STEP)
        if scheme == "smtp":
            self._smtp.starttls(context=context)
        if name := self._config["mail.login"]:
            _log_in(self._smtp, name, self._config["mail.password"])
        return self._smtp

    def _explain(self, error: OSError) -> Failure:
        server = self._server.netloc
        match error:
            case smtplib.SMTPAuthenticationError():
                return Unreachable(
                    f"{server} refused the login. Check mail.login and mail.password."
                )
            case smtplib.SMTPRecipientsRefused():
                code, said = next(iter(error.recipients.values()))
            case smtplib.SMTPDataError():
                code, said = error.smtp_code, error.smtp_error  # type: ignore[assignment]
            case smtplib.SMTPNotSupportedError():
                return Unreachable(f"{server} offers no STARTTLS or no login. Check mail.url.")
            case _:
                return Unreachable(f"Cannot send mail through {server}: {error}.")
        failure = Rejected if code >= 500 else TryLater
        return failure(f"{server} refused the letter with {code}.", said.decode(errors="replace"))


def _log_in(smtp: smtplib.SMTP, name: str, password: str) -> None:
    if f"{name}{password}".isascii():
        smtp.login(name, password)
        return
    # smtplib takes only ASCII, though AUTH PLAIN is in UTF-8.
    smtp.ehlo_or_helo_if_needed()
    proof = b64encode(f"\0{name}\0{password}".encode()).decode()
    code, said = smtp.docmd("AUTH", f"PLAIN {proof}")
    if code != 235:
        raise smtplib.SMTPAuthenticationError(code, said)
