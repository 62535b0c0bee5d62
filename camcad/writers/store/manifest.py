"""The hidden list of what camcad wrote for one design: all that it may ever remove."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple


class Entry(NamedTuple):
    """A file, its content's digest, and the digest of the design that it shows."""

    name: str
    digest: str
    design: str
    cutting: bool


@dataclass
class Manifest:
    """`design` is the latest design's digest. `receipt` lets a later run skip that design.

    While a file is being replaced, it has an entry for its old content and one for its new.
    """

    design: str = ""
    entries: list[Entry] = field(default_factory=list)
    receipt: dict[str, Any] | None = None

    @staticmethod
    def read(path: Path) -> "Manifest":
        """A manifest that is missing or spoilt claims no file."""
        try:
            found = json.loads(path.read_bytes())
            entries = [Entry(**entry) for entry in found["files"]]
            entries = [entry for entry in entries if is_file_name(entry.name)]
            return Manifest(found["design"], entries, found["receipt"])
        except (OSError, ValueError, KeyError, TypeError):
            return Manifest()

    def to_bytes(self) -> bytes:
        files = [entry._asdict() for entry in sorted(set(self.entries))]
        return json.dumps({"design": self.design, "files": files, "receipt": self.receipt}).encode()


def is_file_name(name: object) -> bool:
    """Whether this names something inside a folder, and cannot lead out of it."""
    return (
        isinstance(name, str)
        and name not in ("", ".", "..")
        and "\0" not in name
        and Path(name).name == name
    )


def file_digest(path: Path) -> str:
    """The SHA-256 of a file, or nothing if there is no file to read."""
    try:
        if not path.is_file():
            return ""
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return ""
