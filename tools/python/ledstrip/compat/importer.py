# SPDX-License-Identifier: GPL-2.0-only
"""Makes the stand-ins importable under their libraries' names, for the script alone."""
from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType

from . import blinka, digitalio, spidev
from .notes import say_once

# These drive the strip, so ours are used even where the library is installed.
REPLACED = ("rpi_ws281x", "_rpi_ws281x", "neopixel", "neopixel_spi", "adafruit_dotstar",
            "adafruit_ws2801", "neopixel_write", "adafruit_raspberry_pi5_neopixel_write")
# These touch no hardware, so ours are used only where the library is not installed.
FALLBACKS = ("adafruit_pixelbuf", "micropython", "rainbowio")
# These also serve other devices, so we use the installed module and add what it lacks.
COMPLETED = {"board": blinka.complete_board, "busio": blinka.complete_busio,
             "digitalio": digitalio.complete, "spidev": spidev.complete}


def _find_installed(name: str) -> ModuleSpec | None:
    specs = (finder.find_spec(name, None) for finder in sys.meta_path
             if hasattr(finder, "find_spec") and not isinstance(finder, _Finder))
    # A folder that merely has the name gives a spec without a loader.
    return next((spec for spec in specs if spec and spec.loader), None)


class _Loader:
    """Runs the installed module, if there is one, and then `complete` on the result."""

    def __init__(self, installed: ModuleSpec | None,
                 complete: Callable[[ModuleType], None]) -> None:
        self._loader = installed.loader if installed else None
        self._complete = complete

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return self._loader.create_module(spec) if self._loader else None

    def exec_module(self, module: ModuleType) -> None:
        blank = dict(vars(module))
        try:
            if self._loader:
                self._loader.exec_module(module)
        except Exception as error:  # Blinka raises several kinds on a board that it cannot use.
            vars(module).clear()
            vars(module).update(blank)
            say_once(f"the installed '{module.__name__}' failed, so only strips will work: "
                     + " ".join(str(error).split()))
        self._complete(module)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None,
                  target: ModuleType | None = None) -> ModuleSpec | None:
        if name in FALLBACKS and not _find_installed(name):
            return spec_from_file_location(name, Path(__file__).with_name(f"{name}.py"))
        if name not in COMPLETED:
            return None
        installed = _find_installed(name)
        spec = installed or ModuleSpec(name, None)
        spec.loader = _Loader(installed, COMPLETED[name])  # type: ignore[assignment]
        return spec


def install() -> None:
    sys.modules.update({name: import_module(f".{name}", __package__) for name in REPLACED})
    sys.modules["rpi_ws281x.rpi_ws281x"] = sys.modules["rpi_ws281x"]
    sys.meta_path.insert(0, _Finder())
