"""What a file leaves open: the questions that a reader asks, and the user's answers."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from engine.errors import InputError

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"


@dataclass(frozen=True)
class Hints:
    """How to read a file. Whatever is left out is worked out from the file."""

    encoding: str | None = None
    """The code page of text that is not Unicode."""
    date_order: str | None = None
    statuses: str | Sequence[str] | None = None
    """The values of an enrolment's status that count."""
    layout: str | None = None
    columns: Mapping[str, str | int | Sequence[str | int]] = field(default_factory=dict)
    """For each role, its columns by header, or by number from 1."""
    sheet: str | None = None
    header_row: int | None = None
    """0 if there is no header."""

    def __post_init__(self) -> None:
        if self.date_order not in (None, DAY_FIRST, MONTH_FIRST):
            cause = f"the date order is {DAY_FIRST} or {MONTH_FIRST}, not '{self.date_order}'"
            raise InputError(cause)


@dataclass(frozen=True)
class Question:
    """A choice that only the user can make. The answer goes in the field `hint` of `Hints`."""

    hint: str
    label: str
    choices: dict[str, str]
    """Each answer, and the words for it, the likeliest first."""
    several: bool = False

    @property
    def likeliest(self) -> str:
        return next(iter(self.choices))


class Ambiguous(InputError):
    """Input that can be read in more than one way."""

    def __init__(self, cause: str, question: Question, file: str | None = None) -> None:
        super().__init__(cause, file)
        self.question = question


def question_behind(error: BaseException | None) -> Question | None:
    """The question whose answer would end an error, if there is one."""
    while error is not None and not isinstance(error, Ambiguous):
        error = error.__cause__
    return error.question if error else None


_given: ContextVar[tuple[str, Hints] | None] = ContextVar("hints", default=None)


@contextmanager
def hinted(path: object, hints: Hints) -> Iterator[None]:
    """Read the file at `path` by these hints. Without any, those of an outer call stay."""
    token = _given.set(_given.get() if hints == Hints() else (str(path), hints))
    try:
        yield
    finally:
        _given.reset(token)


def hints_for(path: object) -> Hints:
    """Files that come with the hinted one share its spellings, but not its layout."""
    hinted_path, hints = _given.get() or ("", Hints())
    if str(path) == hinted_path:
        return hints
    return Hints(hints.encoding, hints.date_order, hints.statuses)
