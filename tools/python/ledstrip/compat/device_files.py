# SPDX-License-Identifier: GPL-2.0-only
"""Makes a strip's spidev device appear in /dev, for Python's own functions on files."""
from __future__ import annotations

import builtins
import fcntl
import io
import os
import pathlib
import sys
from collections.abc import Callable, Iterator
from functools import partial, update_wrapper
from types import ModuleType
from typing import Any

from . import spi_devices, spi_file

_Call = Callable[..., Any]
# A handler takes the real function and its first argument. It returns what to call with the other
# arguments, or None to leave the call to the real function.
_Handler = Callable[[_Call, Any], "_Call | None"]


def _text(path: object) -> str:
    return os.fsdecode(path) if isinstance(path, (str, bytes, os.PathLike)) else ""


def _is_ours(path: object) -> bool:
    text = _text(path)
    return text.startswith(spi_devices.PREFIX) and spi_devices.is_replaced(text)


def _look(real: _Call, path: object) -> _Call | None:
    """Like spidev, the null device is a character device that the user may read and write."""
    return partial(real, os.devnull) if _is_ours(path) else None


def _open_descriptor(path: object) -> spi_file.Descriptor | None:
    if _is_ours(path):
        return spi_file.Descriptor(_text(path))
    if _text(path).startswith(spi_devices.PREFIX):
        spi_devices.explain_missing(_text(path))
    return None


def _os_open(real: _Call, path: object) -> _Call | None:
    if not (found := _open_descriptor(path)):
        return None
    number = found.number
    return lambda *rest, **named: number


def _open(real: _Call, file: object) -> _Call | None:
    found = spi_file.find(file) or _open_descriptor(file)
    return partial(spi_file.open_file, found) if found else None


def _write(real: _Call, fd: object) -> _Call | None:
    found = spi_file.find(fd)
    return found.write if found else None


def _close(real: _Call, fd: object) -> _Call | None:
    if not (found := spi_file.find(fd)):
        return None
    path = found.path

    def close() -> None:
        real(fd)
        spi_devices.closed(path)

    return close


def _ioctl(real: _Call, file: Any) -> _Call | None:
    found = spi_file.find(file.fileno() if hasattr(file, "fileno") else file)
    return found.ioctl if found else None


class _Entry:
    """What os.scandir() gives for the device."""

    def __init__(self, folder: Any, name: Any) -> None:
        self.name, self.path = name, os.path.join(folder, name)

    def __fspath__(self) -> Any:
        return self.path

    def stat(self, *, follow_symlinks: bool = True) -> os.stat_result:
        return os.stat(os.devnull)

    def inode(self) -> int:
        return self.stat().st_ino

    def is_dir(self, *, follow_symlinks: bool = True) -> bool:
        return False

    is_file = is_symlink = is_junction = is_dir


class _Entries:
    def __init__(self, entries: list[Any]) -> None:
        self._entries = iter(entries)

    def __iter__(self) -> Iterator[Any]:
        return self

    def __next__(self) -> Any:
        return next(self._entries)

    def __enter__(self) -> _Entries:
        return self

    def close(self, *exception: object) -> None:
        """The folder has been read already."""

    __exit__ = close


def _is_dev(folder: object) -> bool:
    return _text(folder).rstrip("/") == "/dev"


def _missing_names(folder: object, present: list[Any]) -> list[Any]:
    names = [os.path.basename(path) for path in spi_devices.replaced()]
    return [os.fsencode(name) if isinstance(folder, bytes) else name for name in names
            if name not in map(os.fsdecode, present)]


def _listdir(real: _Call, folder: object) -> _Call | None:
    def with_devices() -> list[Any]:
        names: list[Any] = real(folder)
        return names + _missing_names(folder, names)

    return with_devices if _is_dev(folder) else None


def _scandir(real: _Call, folder: object) -> _Call | None:
    def with_devices() -> _Entries:
        entries = list(real(folder))
        missing = _missing_names(folder, [entry.name for entry in entries])
        return _Entries(entries + [_Entry(folder, name) for name in missing])

    return with_devices if _is_dev(folder) else None


class _Wrapper:
    """Takes a built-in function's place. Like one, it does not become a method in a class."""

    # While Python shuts down, our modules may be gone before the last objects that use files.
    _is_finalizing = staticmethod(sys.is_finalizing)

    def __init__(self, module: ModuleType, name: str, handler: _Handler) -> None:
        self._real, self._name, self._handler = getattr(module, name), name, handler
        update_wrapper(self, self._real)
        self.__module__ = module.__name__

    def __reduce__(self) -> str:
        return self._name

    def __call__(self, /, *arguments: Any, **named: Any) -> Any:
        if self._is_finalizing():
            return self._real(*arguments, **named)
        key = "file" if "file" in named else "path"
        if instead := self._handler(self._real, arguments[0] if arguments else named.get(key)):
            named.pop(key, None)
            return instead(*arguments[1:], **named)
        try:
            return self._real(*arguments, **named)
        except Exception as error:
            # The failure is the script's own, so leave this function out of its traceback.
            # That works from Python 3.11 on.
            error.__traceback__ = error.__traceback__ and error.__traceback__.tb_next
            raise


def _wrap(module: ModuleType, name: str, handler: _Handler) -> None:
    real, wrapper = getattr(module, name), _Wrapper(module, name, handler)
    setattr(module, name, wrapper)
    for functions in (os.supports_dir_fd, os.supports_effective_ids, os.supports_fd,
                      os.supports_follow_symlinks):
        if real in functions:
            functions.add(wrapper)
    # Some releases of pathlib and glob keep references of their own.
    for owner in (builtins, getattr(pathlib, "_NormalAccessor", None),
                  getattr(getattr(pathlib, "_local", pathlib), "_StringGlobber", None)):
        if getattr(owner, name, None) is real:
            setattr(owner, name, wrapper)


def install() -> None:
    for name in ("access", "lstat", "stat"):
        _wrap(os, name, _look)
    _wrap(os, "listdir", _listdir)
    _wrap(os, "scandir", _scandir)
    _wrap(os, "open", _os_open)
    _wrap(os, "write", _write)
    _wrap(os, "close", _close)
    _wrap(io, "open", _open)
    _wrap(fcntl, "ioctl", _ioctl)
