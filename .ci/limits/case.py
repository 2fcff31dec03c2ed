"""What a case is, and the figures that the docs state."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Hollow:
    """A file that goes on in zeros, which take no room on the disk."""

    start: bytes
    length: int


Files = Mapping[str, str | bytes | Hollow]


@dataclass(frozen=True)
class Case:
    name: str
    # Arguments for navbake, where `;` separates runs and `~` is a space within one argument. The last run is judged.
    commands: str
    files: Callable[[], Files]
    status: int
    # A pattern for what it prints.
    says: str
    # The caps, on address space and on the processor time of all threads.
    gib: int
    seconds: int

    @property
    def is_heavy(self) -> bool:
        return self.gib > 2 or self.seconds > 20


def stated(page: str, words: str) -> int:
    """The number at the `#` of some words on a page of the docs, where `..` stands for the rest of a table's cell."""
    text = " ".join((Path(__file__).parents[2] / "docs" / f"{page}.md").read_text(encoding="utf-8").split())
    pattern = re.escape(words).replace(r"\.\.", r"[^|]*\| ").replace(r"\#", r"(\d(?:[\d,e]*\d)?)")
    if not (found := re.search(pattern, text)):
        raise SystemExit(f"docs/{page}.md no longer says {words!r}")
    return int(float(found[1].replace(",", "")))
