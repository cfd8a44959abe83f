# SPDX-License-Identifier: GPL-2.0-only
"""Running scripts through "python3 -m ledstrip --output", as a user would."""
import os
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "tools/python"
# Compiling the package would take most of the time of each run.
COMPILED = tempfile.TemporaryDirectory()


class ScriptTest(unittest.TestCase):
    # Without the site module, nothing that is installed on the host can be imported.
    flags = "-S"

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text))

    def python(self, *arguments, stdout=subprocess.PIPE):
        """Run Python, for which only the package and what is in site/ are installed."""
        environment = {**os.environ, "PYTHONPATH": f"{PACKAGE}:{self.folder / 'site'}",
                       "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": COMPILED.name,
                       "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}"}
        return subprocess.run([sys.executable, self.flags, *arguments], cwd=self.folder,
                              timeout=120, env=environment, stdin=subprocess.DEVNULL,
                              stdout=stdout, stderr=subprocess.PIPE, encoding="latin-1")

    def run_script(self, text, *arguments, pixels=2, form="rgb", options=""):
        """The result's `frames` reads like "010203 040506, 000000 000000"."""
        self.write("script.py", text)
        done = self.python("-m", "ledstrip", "--output", "frames", "--pixels", str(pixels),
                           "--output-format", form, *options.split(), "script.py", *arguments)
        data, size = (self.folder / "frames").read_bytes(), pixels * len(form)
        done.frames = ", ".join(data[start:start + size].hex(" ", -len(form))
                                for start in range(0, len(data), size))
        return done

    def shows(self, text, frames, *, prints="", says=(), **options):
        """The script must succeed, and give just these frames, output and notes."""
        done = self.run_script(text, **options)
        self.assertEqual(done.stderr, "".join(f"ledstrip: {note}\n" for note in says))
        self.assertEqual((done.returncode, done.frames, done.stdout.strip()), (0, frames, prints))

    def fails(self, text, message, **options):
        """The script must fail with that in its last line, and show nothing."""
        done = self.run_script(text, **options)
        self.assertEqual((done.returncode, done.frames), (1, ""))
        self.assertIn(message, done.stderr.splitlines()[-1])


class MockTest(ScriptTest):
    """Scripts on strips that are plain files."""

    def setUp(self):
        super().setUp()
        self.command("exit 1")

    def command(self, text):
        """Say what the ledstrip command does."""
        self.write("bin/ledstrip", f"#!/bin/sh\n{text}\n")
        (self.folder / "bin/ledstrip").chmod(0o755)

    def strip(self, name, pixels, device=None, **files):
        for file, text in {"pixels": pixels, "channels": "red green blue", **files}.items():
            self.write(f"class/{name}/{file}", f"{text}\n")
        if device:
            (self.folder / "class" / name / "device").symlink_to(f"../../{device}")
        self.write(f"dev/{name}", "")

    def run_on_strips(self, text, options=""):
        """The result's `sent` has the bytes that each strip got, like "010203 040506"."""
        self.write("script.py", text)
        devices = list((self.folder / "dev").iterdir())
        for device in devices:
            device.write_bytes(b"")
        done = self.python("-c", "from pathlib import Path; import ledstrip.__main__; "
                           "ledstrip.sysfs.CLASS = Path('class'); "
                           "ledstrip.output.DEVICES = Path('dev'); ledstrip.__main__.main()",
                           *options.split(), "script.py")
        done.sent = {device.name: device.read_bytes().hex(" ", -3) for device in devices
                     if device.stat().st_size}
        return done

    def sends(self, text, sent, *, options="", prints="", says=()):
        done = self.run_on_strips(text, options)
        self.assertEqual(done.stderr, "".join(f"ledstrip: {note}\n" for note in says))
        self.assertEqual((done.returncode, done.sent, done.stdout.strip()), (0, sent, prints))
