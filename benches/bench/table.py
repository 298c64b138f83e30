"""The results as Markdown, and their place in the manual."""

from dataclasses import dataclass

from .measure import Measured, require
from .places import ROOT

MANUAL = ROOT / "docs" / "performance.md"
BEGIN, END = "<!-- results: begin -->", "<!-- results: end -->"


@dataclass(frozen=True)
class Row:
    """One piece of work, and the peer that did it too."""

    work: str
    ours: Measured
    peer: Measured | None = None
    peer_stopped: bool = False
    note: str = ""


def linear_row(work: str, small: Measured, large: Measured) -> Row:
    """The row of `large`, whose problem is ten times that of `small`."""
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    work += f": {time:.1f} times the time and {memory:.1f} times the memory of a tenth"
    return Row(work, large)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def times(sides: list[Measured]) -> str:
    return ", ".join(f"{side.name} {duration(side.seconds)}" for side in sides)


def markdown(rows: list[Row], heading: str) -> str:
    """The rows with a peer, those without, and the notes of both."""
    beside = [
        [
            row.work,
            *_cost(row.ours),
            row.peer.name,
            *_cost(row.peer),
            _ratio(row, row.peer),
        ]
        for row in rows
        if row.peer
    ]
    alone = [[row.work, *_cost(row.ours)] for row in rows if not row.peer]
    parts = [
        heading,
        _table("work|bywire|memory|peer|its time|its memory|ratio", beside),
        _table("work|bywire|memory", alone),
        "\n".join(f"- **{row.work}.** {row.note}" for row in rows if row.note),
    ]
    return "\n\n".join(part for part in parts if part)


def write(results: str) -> None:
    """Replaces what stands between the manual's markers."""
    before, begin, rest = MANUAL.read_text().partition(BEGIN)
    _, end, after = rest.partition(END)
    require(bool(begin and end), f"{MANUAL} lacks `{BEGIN}` or `{END}`")
    MANUAL.write_text(f"{before}{begin}\n\n{results}\n\n{end}{after}")


def _table(titles: str, rows: list[list[str]]) -> str:
    head = titles.split("|")
    lines = [head, ["---"] * len(head), *rows] if rows else []
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cost(side: Measured) -> list[str]:
    return [f"{duration(side.seconds)} ({side.runs})", f"{side.megabytes:.0f} MB"]


def _ratio(row: Row, peer: Measured) -> str:
    ratio = peer.seconds / row.ours.seconds
    return "over " * row.peer_stopped + (f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.2g}")
