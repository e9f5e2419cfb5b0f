"""Who may log in to a catalogue's staff pages. docs/reference/catalog.md describes the file."""

import json
import secrets
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import msgspec
from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from filelock import FileLock

from marcld.files.output import atomic_output, reporting_write_errors
from marcld.messages import say
from marcld.model.errors import InputError, UsageError

FORMAT = 1
SHORTEST_PASSWORD, LONGEST_NAME = 8, 64

_HASHER = PasswordHasher()


class Users:
    def __init__(self, folder: str | Path) -> None:
        self._path = Path(folder, "users.json")

    def hashes(self) -> dict[str, str]:
        """Each user's hashed password. A file that cannot be read is an error, never a catalogue without users."""
        try:
            stored = json.loads(self._path.read_text(encoding="utf-8-sig"))
            if stored["format"] > FORMAT:
                raise UsageError(say("users.newer", path=self._path, found=stored["format"], known=FORMAT))
            return msgspec.convert(stored["users"], dict[str, str])
        except FileNotFoundError:
            return {}
        except OSError as error:
            raise InputError(say("command.named_file_failed", path=self._path, cause=error.strerror)) from None
        except (ValueError, KeyError, TypeError):
            raise InputError(say("users.damaged", path=self._path)) from None

    def verified(self, name: str, password: str) -> tuple[str, str] | None:
        """The user's name and hash, if this is their password. An unknown name takes as long as a known one."""
        hashes = self.hashes()
        name = _among(hashes, name)
        with suppress(VerificationError, InvalidHashError):
            _HASHER.verify(hashes.get(name) or _nobodys_hash(), _as_bytes(password))
            return name, hashes[name]
        return None

    def set_password(self, name: str, password: str) -> bool:
        """Adds the user, or changes their password. Returns whether the user is new."""
        if not _tidy(name).isprintable() or not 0 < len(_tidy(name)) <= LONGEST_NAME:
            raise UsageError(say("users.bad_name", most=LONGEST_NAME))
        if len(password) < SHORTEST_PASSWORD:
            raise UsageError(say("users.short_password", least=SHORTEST_PASSWORD))
        with self._changing() as hashes:
            name = _among(hashes, name)
            is_new, hashes[name] = name not in hashes, _HASHER.hash(_as_bytes(password))
        return is_new

    def remove(self, name: str) -> None:
        with self._changing() as hashes:
            if not hashes.pop(_among(hashes, name), None):
                raise UsageError(say("users.unknown", name=name))

    @contextmanager
    def _changing(self) -> Iterator[dict[str, str]]:
        with reporting_write_errors(self._path), FileLock(self._path.with_suffix(".lock")):
            yield (hashes := self.hashes())
            is_new = not self._path.exists()
            with atomic_output(self._path) as stream:
                stream.is_internal = True
                stream.write(json.dumps({"format": FORMAT, "users": hashes}, ensure_ascii=False, indent=1).encode())
            if is_new:
                with suppress(OSError):  # Not every file system has permissions.
                    self._path.chmod(0o600)


def user_key(name: str) -> str:
    """The same for every way of typing one name."""
    return _tidy(name).casefold()


def _tidy(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split())


def _among(hashes: dict[str, str], name: str) -> str:
    return next((known for known in hashes if user_key(known) == user_key(name)), _tidy(name))


def _as_bytes(password: str) -> bytes:
    return unicodedata.normalize("NFC", password).encode(errors="surrogateescape")


@cache
def _nobodys_hash() -> str:
    return _HASHER.hash(secrets.token_bytes())
