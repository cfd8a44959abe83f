# SPDX-License-Identifier: GPL-2.0-only
import os
import socket

from scripts import PACKAGE, ScriptTest

FILL = "import board, neopixel; neopixel.NeoPixel(board.D18, 2).fill({})\n"
HELPER = "import subprocess, sys; subprocess.run([sys.executable, 'helper.py'], check=True)\n"
TO_STDOUT = "-m ledstrip --output - --pixels 2 script.py".split()

# The script imports the library at its top, so each new Python needs the stand-in from its start.
WORKER = """
    import multiprocessing, board, neopixel

    def light(color):
        neopixel.NeoPixel(board.D18, 2).fill(color)

    if __name__ == "__main__":
        light(1)
        child = multiprocessing.get_context({method!r}).Process(target=light, args=(2,))
        child.start()
        child.join()
        light(3 + child.exitcode)
"""


class Children(ScriptTest):
    flags = "-s"

    def test_every_start_method_lights_the_strip(self):
        for self.flags in ("-s", "-S"):
            for method in (None, "fork", "spawn", "forkserver"):
                with self.subTest(flags=self.flags, method=method):
                    self.shows(WORKER.format(method=method),
                               "000001 000001, 000002 000002, 000003 000003")

    def test_multiprocessing_in_a_python_that_ignores_the_environment(self):
        self.flags = "-BEs"
        (self.folder / "ledstrip").symlink_to(PACKAGE / "ledstrip")
        self.shows(WORKER.format(method="spawn"), "000001 000001, 000002 000002, 000003 000003")

    def test_a_helper_and_its_own_helper_in_another_folder(self):
        self.write("deep/last.py", "import ledstrip; s = ledstrip.Strip(); s[1] = b'ABC'; s.show()")
        self.write("helper.py", FILL.format(1) + "import os, sys; os.chdir('deep'); "
                   "os.execv(sys.executable, [sys.executable, 'last.py'])")
        self.shows(HELPER + FILL.format(2), "000001 000001, 000000 414243, 000002 000002")

    def test_a_helper_writes_to_standard_output_as_a_pipe_or_a_file(self):
        self.write("helper.py", FILL.format("b'ABC'") + "print('hello')")
        self.write("script.py", FILL.format("b'abc'") + HELPER + FILL.format("b'xyz'"))
        done = self.python(*TO_STDOUT)
        self.assertEqual((done.stdout, done.stderr), ("abcabcABCABCxyzxyz", "hello\n"))
        with open(self.folder / "frames", "wb") as file:
            self.python(*TO_STDOUT, stdout=file)
        self.assertEqual((self.folder / "frames").read_text(), "abcabcABCABCxyzxyz")

    def test_a_helper_says_so_if_it_cannot_reach_the_output(self):
        self.write("helper.py", FILL.format(1))
        self.write("script.py", HELPER)
        ours, theirs = socket.socketpair()
        with ours, theirs:
            done = self.python(*TO_STDOUT, stdout=theirs)
        self.assertEqual(done.returncode, 1)
        self.assertIn("cannot reach standard output; give --output a regular file", done.stderr)

    def test_a_helper_may_start_after_the_script_has_ended(self):
        self.write("helper.py", FILL.format(1))
        self.shows("""
            import os, subprocess, sys
            wait = f"while [ -e /proc/{os.getpid()}/fd/2 ]; do sleep 0.01; done"
            subprocess.Popen(["sh", "-c", wait + '; "$0" helper.py', sys.executable])
        """, "000001 000001")

    def test_processes_share_the_pins_the_picture_and_the_notes(self):
        self.write("helper.py", "import neopixel; neopixel.NeoPixel(21, 1, bpp=4).fill(b'ABCD')")
        self.shows("import neopixel; first = neopixel.NeoPixel(18, 1)\n"
                   + HELPER + "first.fill(1)\n" + HELPER,
                   "000000 414243, 000001 414243, 000001 414243",
                   says=["frames has no white channel; the script's white is left out"])

    def test_processes_that_race_keep_their_frames_whole_and_lose_no_pixel(self):
        """A frame is longer than a pipe holds, so that each write is cut."""
        self.write("script.py", """
            import multiprocessing, neopixel

            def light(pin):
                pixels = neopixel.NeoPixel(pin, 10000)
                for level in range(4, 81, 4):
                    pixels.fill((level,) * 3)

            if __name__ == "__main__":
                for pin in range(3):
                    neopixel.NeoPixel(pin, 10000)
                with multiprocessing.get_context("spawn").Pool(3) as pool:
                    pool.map(light, range(3))
        """)
        data = self.python(*"-m ledstrip --output - --pixels 30000 script.py".split()).stdout
        parts = [data[start:start + 30000] for start in range(0, len(data), 30000)]
        self.assertTrue(all(part == part[0] * 30000 for part in parts))
        self.assertEqual([sum(ord(part[0]) for part in parts[start:start + 3])
                          for start in range(0, len(parts), 3)], list(range(4, 241, 4)))

    def test_an_existing_sitecustomize_still_runs(self):
        self.write("site/sitecustomize.py", "print('site', end=' ', flush=True); mark = 7")
        self.write("helper.py", FILL.format(1) + "import sitecustomize; print(sitecustomize.mark)")
        self.shows(HELPER, "000001 000001", prints="site site 7")

    def test_a_sitecustomize_that_fails_is_reported_and_the_strip_still_lights(self):
        self.write("site/sitecustomize.py", "import absent")
        self.write("helper.py", FILL.format(1))
        done = self.run_script(HELPER)
        self.assertEqual((done.frames, done.stderr.count("No module named 'absent'")),
                         ("000001 000001", 2))

    def test_a_helper_has_the_path_that_plain_python_gives_it(self):
        self.write("helper.py", "import sys; print(sys.path)")
        self.shows(HELPER, "", prints=self.python("helper.py").stdout.strip())

    def test_a_helper_keeps_its_own_module_named_ledstrip(self):
        self.write("lib/ledstrip.py", "import spidev; spi = spidev.SpiDev(0, 0)")
        self.write("lib/helper.py", "import ledstrip; ledstrip.spi.xfer2(b'ABCDEF')")
        self.shows(HELPER.replace("helper.py", "lib/helper.py"), "414243 444546",
                   options="--chip ws2801")

    def test_a_runner_in_a_child_follows_its_own_options_or_else_the_parents(self):
        self.write("helper.py", FILL.format("b'ABC'"))
        self.shows("""
            import subprocess, sys
            for options in ([], ["--output", "other", "--pixels", "2"]):
                subprocess.run([sys.executable, "-m", "ledstrip", *options, "helper.py"])
        """, "414243 414243")
        self.assertEqual((self.folder / "other").read_text(), "ABCABC")

    def test_a_daemon_that_closes_all_descriptors_keeps_its_own_files_intact(self):
        self.write("helper.py", "import os; os.closerange(3, 256)\n"
                   "files = [open(f'own{n}', 'w+') for n in range(8)]\n" + FILL.format(1))
        self.shows(HELPER, "000001 000001")
        self.assertEqual([os.path.getsize(path) for path in self.folder.glob("own*")], [0] * 8)

    def test_so_does_a_daemon_that_is_a_fork_and_has_opened_the_strip_before(self):
        self.shows("""
            import ledstrip, neopixel, os, sys
            pixels, strip = neopixel.NeoPixel(18, 2), ledstrip.Strip()
            if os.fork():
                sys.exit()
            os.chdir("/")
            os.closerange(3, 256)
            files = [open(f"{sys.path[0]}/own{n}", "w") for n in range(8)]
            pixels.fill(1)
            strip.show()
            for file in files:
                file.write("log")
        """, "000001 000001, 000000 000000")
        self.assertEqual([path.read_text() for path in self.folder.glob("own*")], ["log"] * 8)
