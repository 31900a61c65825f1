"""Splits a session's log into blocks of entries, whose results and saved bytes can be cached.

After an edit, every block whose entries are unchanged is reused, and only the blocks around the edit are built again.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Protocol, TypeAlias, TypeVar

from venturi_gui.model.records.session import LogEntry

Entries: TypeAlias = tuple[LogEntry, ...]

SMALLEST_REUSED = 128
"""A block with fewer entries is never reused. It is rebuilt with its neighbours, so tiny blocks do not pile up."""
_LONGEST = 1024


class Block(Protocol):
    @property
    def entries(self) -> Entries: ...


B = TypeVar("B", bound=Block)


def _one_starts_the_other(first: Entries, second: Entries) -> bool:
    """As after logging a reading, or undoing that. Slices would say so too, but copying them is ten times slower."""
    shorter, longer = sorted((first, second), key=len)
    try:
        return shorter <= longer
    except TypeError:  # entries have no order, so this is the first pair that differs
        return False


def in_blocks(entries: Entries, known: Sequence[B], make: Callable[[Entries], B], earlier: Entries = ()) -> list[B]:
    """Blocks that cover `entries` in order: a `known` block wherever its entries are intact, and new ones elsewhere.

    It is quicker when given the `earlier` entries, which the `known` blocks cover.
    """
    unchanged = min(len(entries), len(earlier)) if _one_starts_the_other(entries, earlier) else 0
    starts = accumulate((len(block.entries) for block in known), initial=0)
    by_first = {
        id(block.entries[0]): (block, start)
        for block, start in zip(known, starts, strict=False)
        if len(block.entries) >= SMALLEST_REUSED
    }
    blocks: list[B] = []

    def make_up_to(end: int) -> None:
        blocks.extend(make(entries[start : min(start + _LONGEST, end)]) for start in range(done, end, _LONGEST))

    done = at = 0
    while at < len(entries):
        block, was_at = by_first.get(id(entries[at]), (None, 0))
        end = at + len(block.entries) if block else at
        if block and ((at == was_at and end <= unchanged) or block.entries == entries[at:end]):
            make_up_to(at)
            blocks.append(block)
            done = at = end
        else:
            at += 1
    make_up_to(at)
    return blocks
