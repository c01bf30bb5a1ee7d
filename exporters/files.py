"""What the file channels share: a file's name and encoding, and the folder that it goes to."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence

from exporters import formats, settings
from exporters.local_folder import LocalFolder
from exporters.phrases import Files
from exporters.protocol import Exporter, OutgoingCard, Rejected, Unreachable, Value
from exporters.ssh.folder import SshFolder
from mappings.phrases import joined


class FileExporter(Exporter):
    extension: str
    settings = settings.FILES

    def __init__(self, config: Mapping[str, str]) -> None:
        super().__init__(config)
        local = config[settings.FOLDER.name]
        if local and config[settings.SCP_PATH.name]:
            raise Unreachable(Files.TWO_PLACES())
        self._folder = LocalFolder(local) if local else SshFolder(config)
        self.style = formats.Style(
            encoding=config[settings.ENCODING.name],
            decimal_mark=config[settings.DECIMAL_MARK.name],
        )

    @abstractmethod
    def content(self, fields: Mapping[str, Value]) -> bytes: ...

    @property
    def may_hold_references(self) -> bool:
        """Whether its reader takes `&#8805;` for a character that the encoding lacks."""
        return True

    def send(self, card: OutgoingCard) -> str:
        self._check_names(card.fields)
        told = None
        if lacking := self._lacking(card.fields):
            if not self.may_hold_references:
                raise Rejected(Files.LACKING(encoding=self.style.encoding, fields=lacking))
            told = Files.REFERENCES(encoding=self.style.encoding, fields=lacking)
        name = f"{card.file_stem}.{self.extension}"
        return joined([self._folder.put(name, self.content(card.fields)), told])

    def check(self, field_names: Sequence[str]) -> Iterator[str]:
        self._check_names(field_names)
        yield from self._folder.check()

    def close(self) -> None:
        self._folder.close()

    def _check_names(self, names: Iterable[str]) -> None:
        """A reference cannot stand in a name, and every card has the same names."""
        if lacking := self._lacking({name: name for name in names}):
            raise Unreachable(Files.LACKING_IN_NAMES(encoding=self.style.encoding, fields=lacking))

    def _lacking(self, fields: Mapping[str, Value]) -> str:
        """Only each field's first such character: all of them could spell a patient's name."""
        firsts = {name: self.style.first_lacking(str(value)) for name, value in fields.items()}
        return ", ".join(f"{name} ({c} U+{ord(c):04X})" for name, c in firsts.items() if c)
