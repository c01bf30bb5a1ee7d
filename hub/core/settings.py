"""The settings as they stood when a unit of work first asked."""

from collections.abc import Mapping
from typing import TypeVar

from hub.core import catalogue
from mappings.missions.phrases import Relaying
from mappings.phrases import Phrase
from mappings.settings import Setting
from mappings.statuses import StatusCodes
from store.access.secrets import SecretBox

T = TypeVar("T")


class Settings:
    def __init__(self, stored: Mapping[str, str], secrets: SecretBox) -> None:
        self.stored = stored
        self._secrets = secrets

    def __getitem__(self, setting: Setting[T]) -> T:
        return setting.parse(self.text(setting))

    def __contains__(self, setting: Setting[object]) -> bool:
        """Whether it differs from its default."""
        return setting.name in self.stored

    def text(self, setting: Setting[object]) -> str:
        stored = self.stored.get(setting.name)
        if stored is None:
            return setting.default
        return self._secrets.open(setting.name, stored) if setting.secret else stored

    @property
    def has_relay(self) -> bool:
        return catalogue.LOTNISKO_URL in self and catalogue.LOTNISKO_TOKEN in self

    @property
    def has_half_a_relay(self) -> bool:
        return catalogue.LOTNISKO_URL in self and catalogue.LOTNISKO_TOKEN not in self

    @property
    def relay_warnings(self) -> list[Phrase]:
        """What is unsafe in how the relay is set up."""
        if not self.has_relay:
            return [Relaying.NO_TOKEN()] if self.has_half_a_relay else []
        is_set = (
            self[catalogue.LOTNISKO_DECISIONS_CONFIRMED] or catalogue.LOTNISKO_DECISIONS in self
        )
        return [] if is_set else [Relaying.UNCONFIRMED()]

    @property
    def status_codes(self) -> StatusCodes:
        return self[catalogue.MISSIONS_STATUS_CODES]

    @property
    def their_status_codes(self) -> StatusCodes:
        return self[catalogue.LOTNISKO_STATUS_CODES] or self.status_codes
