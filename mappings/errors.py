"""The root of every error that the hub raises on purpose.

Their texts reach callers, logs and terminals, so they name fields and never quote a patient's data.
"""


class HubError(Exception):
    """Something that a person can put right. The message says what, and how."""


class Refusal(HubError):
    """A request that the hub will not carry out, with a stable code for programs."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class InvalidValue(Refusal):
    def __init__(self, field: str, problem: str) -> None:
        super().__init__("invalid_value", f"{field} {problem}.")
        self.field = field
        self.problem = problem


class Unreadable(Refusal):
    """A message or file that has no reading, or more than one."""

    def __init__(self, message: str, code: str = "unreadable_message") -> None:
        super().__init__(code, message)
