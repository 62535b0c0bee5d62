"""One design's files in a folder: each replaced in one step, and removed once it is stale."""

import errno
import hashlib
import os
import re
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from camcad.errors import OutputError
from camcad.writers.formats import CUTTING_SUFFIX, File
from camcad.writers.store.manifest import Entry, Manifest, file_digest


class Folder:
    """`begin` a design, `stage` its files, and `commit` them. Get one from `opened`.

    Afterwards `written` and `removed` tell what was done, `edited` lists stale files that were
    kept because camcad did not leave them so, and `errors` has what could not be done.
    """

    def __init__(self, path: Path, stem: str, inputs: Sequence[Path]) -> None:
        self.path, self._inputs = path, inputs
        self._prefix = f".{stem.casefold()}"
        self._manifest_path = path / f"{self._prefix}.camcad"
        self.manifest = Manifest.read(self._manifest_path)
        self._saved = self.manifest.to_bytes()
        self._staged: list[tuple[Entry, Path]] = []
        self.written: list[Path] = []
        self.removed: list[Path] = []
        self.edited: list[Path] = []
        self.errors: list[Exception] = []

    def begin(self, design: str) -> None:
        """The files of any other design are stale from now on. Its cutting files go at once."""
        self.manifest.design, self.manifest.receipt = design, None
        self.remove(e for e in self.manifest.entries if e.cutting and e.design != design)

    def stage(self, files: Iterable[File], cutting: bool = False) -> None:
        """Write these under hidden names: all of them, or none if one raises an error."""
        staged = []
        for file in files:
            path = self.path / file.name
            if self._is_input(path):
                raise OutputError(f"{path}: this file is an input; choose another output folder")
            try:
                partial, digest = self._partial(file.parts)
            except OSError as error:
                raise cannot("write the file", path, error) from None
            staged.append((Entry(file.name, digest, self.manifest.design, cutting), partial))
        self._staged += staged

    def commit(self, receipt: dict[str, Any] | None = None) -> None:
        """A file is listed before it appears, so that no interruption leaves one unlisted."""
        manifest, entries = self.manifest, [entry for entry, _ in self._staged]
        manifest.receipt = receipt and receipt | {"files": [entry.name for entry in entries]}
        manifest.entries += entries
        try:
            self._save()
        except OSError as error:
            self.errors.append(cannot("write in the folder", self.path, error))
            return
        for entry, partial in self._staged:
            path = self.path / entry.name
            try:
                _replace(partial, path)
            except OSError as error:
                self.errors.append(cannot("write the file", path, error))
                manifest.entries.remove(entry)
            else:
                others = [e for e in manifest.entries if not self._alike(e.name, entry.name)]
                manifest.entries = [*others, entry]
                self.written.append(path)

    def intact(self, names: Iterable[str]) -> bool:
        """Whether these files are as they were written for the latest design."""
        design = self.manifest.design
        known = {(e.name, e.digest) for e in self.manifest.entries if e.design == design}
        return all((name, file_digest(self.path / name)) in known for name in names)

    def remove(self, entries: Iterable[Entry]) -> None:
        """Remove these files, unless someone has changed them since."""
        for entry in list(entries):
            path = self.path / entry.name
            digest = file_digest(path)
            listed = {e.digest for e in self.manifest.entries if e.name == entry.name}
            if digest == entry.digest and not self._is_input(path):
                try:
                    path.unlink()
                except OSError as error:
                    self.errors.append(cannot("remove the out-of-date file", path, error))
                    continue
                self.removed.append(path)
            elif digest not in listed and os.path.isfile(path):
                self.edited += [path] * (path not in self.edited)
                continue
            self.manifest.entries.remove(entry)

    def close(self) -> None:
        """Clear away what is partial or stale, from this run or from one that was killed."""
        self._sweep()
        self.edited.clear()
        self.remove(e for e in self.manifest.entries if e.design != self.manifest.design)
        self.edited += self._unlisted_cutting_files()
        try:
            self._save()
        except OSError:  # It still lists every file, which is what matters.
            self._sweep()

    def _unlisted_cutting_files(self) -> list[Path]:
        """Such as a copy of an earlier run's, which came without the manifest."""
        listed = {entry.name for entry in self.manifest.entries}
        pattern = re.compile(re.escape(self._prefix[1:]) + CUTTING_SUFFIX)
        try:
            names = sorted(set(os.listdir(self.path)) - listed)
        except OSError:
            return []
        paths = [self.path / name for name in names if pattern.fullmatch(name.casefold())]
        return [path for path in paths if not self._is_input(path)]

    def _sweep(self) -> None:
        partial = re.compile(re.escape(self._prefix) + r"\.[0-9a-f]{12}\.part")
        with suppress(OSError):
            for name in filter(partial.fullmatch, os.listdir(self.path)):
                with suppress(OSError):
                    (self.path / name).unlink()

    def _partial(self, parts: Iterable[bytes]) -> tuple[Path, str]:
        path, digest = self.path / f"{self._prefix}.{os.urandom(6).hex()}.part", hashlib.sha256()
        try:
            with path.open("xb") as stream:
                for part in parts:
                    stream.write(part)
                    digest.update(part)
        except OSError:
            with suppress(OSError):
                path.unlink()  # On a full disk, the next file may need the room.
            raise
        return path, digest.hexdigest()

    def _save(self) -> None:
        content = self.manifest.to_bytes()
        if not self.manifest.entries:
            self._manifest_path.unlink(missing_ok=True)
        elif content != self._saved:
            _replace(self._partial([content])[0], self._manifest_path)
        self._saved = content

    def _is_input(self, path: Path) -> bool:
        return any(_same_file(path, source) for source in self._inputs)

    def _alike(self, name: str, other: str) -> bool:
        """Names that differ in letter case are one file on some disks."""
        return name == other or (
            name.casefold() == other.casefold() and _same_file(self.path / name, self.path / other)
        )


@contextmanager
def opened(path: Path, stem: str, inputs: Sequence[Path] = ()) -> Iterator[Folder]:
    """However the block ends, nothing partial or stale is left. `inputs` are never touched."""
    with _turn_at(path):
        folder = Folder(path, stem, inputs)
        try:
            yield folder
        finally:
            folder.close()


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise OutputError(f"{path}: cannot make the folder: a file has its name") from None
    except (OSError, ValueError) as error:
        raise cannot("make the folder", path, error) from None


def cannot(action: str, path: Path, error: Exception) -> OutputError:
    code, reason = getattr(error, "errno", None), getattr(error, "strerror", None) or error
    if code in (errno.ENOSPC, errno.EDQUOT):
        reason = "the disk is full; make room and run again"
    elif code in (errno.EACCES, errno.EPERM, errno.EBUSY):
        reason = "it is read-only, or open in another program; close it there and run again"
    elif code == errno.EISDIR:
        reason = "a folder has its name"
    return OutputError(f"{path}: cannot {action}: {reason}")


def _same_file(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except (OSError, ValueError):
        return False


def _replace(partial: Path, path: Path) -> None:
    """A virus scanner or an indexer holds a new file for a moment, so try again shortly."""
    for pause in (0.02, 0.1):
        with suppress(PermissionError):
            return os.replace(partial, path)
        time.sleep(pause)
    os.replace(partial, path)


@contextmanager
def _turn_at(path: Path) -> Iterator[None]:
    """Two runs take turns at a folder, where the system can lock one."""
    descriptor = None
    try:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                descriptor = os.open(path, os.O_RDONLY | os.O_DIRECTORY)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        if descriptor is not None:
            os.close(descriptor)
