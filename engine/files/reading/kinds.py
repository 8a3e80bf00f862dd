"""The kinds of table that Slotwise knows, and which of them a header belongs to."""

from collections.abc import Callable, Collection, Mapping, Sequence, Sized
from dataclasses import dataclass

from engine.exams.model.problem import Problem
from engine.files.reading.columns import Column, Header, Rows
from engine.files.reading.source import Source


@dataclass(frozen=True, eq=False)
class TableKind:
    name: str
    """In flags, keywords and the names of sheets: 'rooms'."""
    words: str
    """'a list of rooms'."""
    row: str
    """'A row for each room, with its seats'."""
    columns: Sequence[Column]
    add: Callable[[Problem, Source], Problem] | None = None
    """The problem with such a table added. None for a table that is no part of a problem."""
    clear: Callable[[Problem], Problem] | None = None
    """The problem without what such tables gave it. None if each table replaces the last."""
    items: Callable[[Problem], Mapping[str, object]] = lambda problem: {}
    """What the problem has of this kind, by name, so that an upload can show what it changes."""
    noun: str = "row"
    """What one of those items is called."""
    entries: Callable[[Problem], Sized] | None = None
    """What counts as a `noun`, where that is not all of its items."""
    one_of: tuple[tuple[str, ...], ...] = ()
    """Groups of optional columns. It needs at least one column of each."""
    within: tuple[str, ...] = ()
    """Other kinds of table that hold this one too, as a timetable holds a calendar."""

    def count(self, problem: Problem) -> int:
        return len((self.entries or self.items)(problem))

    def found_in(self, header: Header, rows: Rows) -> dict[str, int]:
        """Its columns, if the header names all that it needs."""
        places = header.find(self.columns, rows)
        whole = all(each.name in places for each in self.columns if each.required)
        return places if whole and not self.lacking(places) else {}

    def lacking(self, roles: Collection[str]) -> list[str]:
        return [" or ".join(group[:2]) for group in self.one_of if set(group).isdisjoint(roles)]


KINDS: dict[str, TableKind] = {}


def register_tables(*kinds: TableKind) -> None:
    """Tables are added to a problem in the order of their registration."""
    KINDS.update({each.name: each for each in kinds})


def kinds_of(header: Header, rows: Rows) -> dict[str, int]:
    """The kinds that this could be the header of, with how many columns each uses, most first."""
    used = {name: len(kind.found_in(header, rows)) for name, kind in KINDS.items()}
    needs = {name: sum(each.required for each in kind.columns) for name, kind in KINDS.items()}
    return {n: used[n] for n in sorted(used, key=lambda n: (-used[n], -needs[n])) if used[n]}
