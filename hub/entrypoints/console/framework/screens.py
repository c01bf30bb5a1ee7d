"""How a screen is declared. It cannot be without saying who may open it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from hub.entrypoints.http.request import Reply
from hub.usecases.access.modules import Module

#: Takes the `Page`, and the parts of the path by name.
Handler = Callable[..., Reply]
#: Takes the `Page`, and answers in the screen's place if the person must do something else first.
Detour = Callable[..., Reply | None]


class Open(Enum):
    TO_ANYONE = auto()
    TO_ANY_USER = auto()


@dataclass(frozen=True)
class Screen:
    access: Module | Open
    method: str
    path: str
    handler: Handler
    #: Shown again, with what was typed and what is wrong, when the handler raises a `HubError`.
    form: Handler | None = None
    #: It may wait for another system or read a large file, so it has threads of its own.
    is_slow: bool = False
    detour: Detour | None = None
    #: It shows one unit's affairs. An administrator of a unit opens no other screen.
    is_of_a_unit: bool = False


class Screens:
    def __init__(
        self, access: Module | Open, detour: Detour | None = None, *, of_a_unit: bool = False
    ) -> None:
        self._of_a_unit = of_a_unit or access is Module.TRIAGE
        self._detour = detour
        self._access = access
        self._declared: list[Screen] = []

    def __iter__(self) -> Iterator[Screen]:
        return iter(self._declared)

    def get(self, path: str, *, is_slow: bool = False) -> Callable[[Handler], Handler]:
        return self._declare("GET", path, None, is_slow)

    def post(
        self, path: str, form: Handler | None = None, *, is_slow: bool = False
    ) -> Callable[[Handler], Handler]:
        return self._declare("POST", path, form, is_slow)

    def _declare(
        self, method: str, path: str, form: Handler | None, is_slow: bool
    ) -> Callable[[Handler], Handler]:
        def declare(handler: Handler) -> Handler:
            self._declared.append(
                Screen(
                    self._access,
                    method,
                    path,
                    handler,
                    form,
                    is_slow,
                    self._detour,
                    self._of_a_unit,
                )
            )
            return handler

        return declare
