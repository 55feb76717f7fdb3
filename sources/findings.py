"""The errors and notes that reading has for the user, besides the rows."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple


class FileNote(NamedTuple):
    """A note on one file or sheet. Many files may have the same one."""

    position: int
    """The file's or sheet's place in the order of all inputs."""
    label: str
    text: str


@dataclass
class Findings:
    errors: list[str] = field(default_factory=list)
    """These stop a run."""
    notes: list[str] = field(default_factory=list)
    """These are only shown."""
    file_notes: list[FileNote] = field(default_factory=list)
    """The notes on single files that `notes` sums up, kept so that `merge_findings` can sum them up over tables."""

    def copy(self) -> "Findings":
        return Findings(list(self.errors), list(self.notes), list(self.file_notes))


def merge_findings(all_findings: Iterable[Findings]) -> Findings:
    """Returns the findings of several steps as one. A note that files of several tables share is given once."""
    merged = Findings()
    for findings in all_findings:
        summaries = summarise_file_notes(findings.file_notes)
        merged.errors += findings.errors
        merged.notes += [note for note in findings.notes if note not in summaries]
        merged.file_notes += findings.file_notes
    merged.notes += summarise_file_notes(merged.file_notes)
    return merged


def summarise_file_notes(file_notes: Iterable[FileNote]) -> list[str]:
    """Returns one line for each distinct note, so that a year of daily files does not repeat it 365 times."""
    labels_by_text: dict[str, list[str]] = defaultdict(list)
    for note in sorted(file_notes, key=lambda note: note.position):
        labels_by_text[note.text].append(note.label)

    summaries = []
    for text, (first_label, *other_labels) in labels_by_text.items():
        others = f" and {len(other_labels):,} more" if other_labels else ""
        summaries.append(f"{first_label}{others}: {text}")
    return summaries


def where(file: str, line: int | None = None, column: str | None = None) -> str:
    """Returns the place that a message is about, such as 'orders.csv, line 7, column qty'."""
    place = file
    if line:
        place += f", line {line}"
    if column:
        place += f", column {column}"
    return place
