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


class ScriptTest(unittest.TestCase):
    # Without the site module, nothing that is installed on the host can be imported.
    flags = "-BS"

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
                       "PYTHONDONTWRITEBYTECODE": "1"}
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
