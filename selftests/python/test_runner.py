# SPDX-License-Identifier: GPL-2.0-only
import signal

from scripts import ScriptTest

FILE = ["--output", "frames", "--pixels", "1"]
FILL = "import neopixel; neopixel.NeoPixel(18, 1).fill(0x414243); "


class Runner(ScriptTest):
    def test_a_script_sees_what_plain_python_gives_it(self):
        self.write("app/helper.py", "")
        self.write("app/main.py", """
            import sys, helper, __main__
            def typed(value: int): pass
            print(__name__, __file__, sys.argv, sys.path, __main__.typed.__annotations__)
        """)
        command = ["app/main.py", "--strip", "x", "--out", "--", "-h"]
        plain = self.python(*command).stdout
        self.assertIn("'-h'", plain)
        self.assertEqual(self.python("-m", "ledstrip", *FILE, *command).stdout, plain)
        self.assertEqual(self.python("-m", "ledstrip", *FILE, "--", *command).stdout, plain)

    def test_endings_are_those_of_plain_python(self):
        for text, status in [("raise SystemExit(7)", 7), ("raise SystemExit('why')", 1),
                             ("raise SystemExit", 0), ("def f(): 1 / 0\nf()", 1), ("if", 1),
                             ("raise KeyboardInterrupt", -signal.SIGINT)]:
            with self.subTest(text):
                done = self.run_script(text)
                self.assertEqual((done.returncode, done.stderr),
                                 (status, self.python("script.py").stderr))

    def test_scripts_saved_on_windows_or_in_latin_1(self):
        for source in (b"\xef\xbb\xbfx = '\xc3\xa9'\r\n", b"# coding: latin-1\nx = '\xe9'\n"):
            (self.folder / "script.py").write_bytes(source + b"print(ord(x))")
            self.assertEqual(self.python("-m", "ledstrip", *FILE, "script.py").stdout, "233\n")

    def test_threads_and_exit_handlers_can_still_show(self):
        self.shows("""
            import atexit, threading, neopixel
            pixels = neopixel.NeoPixel(18, 1)
            atexit.register(pixels.fill, 2)
            def later():
                threading.main_thread().join()
                pixels.fill(1)
            threading.Thread(target=later).start()
        """, "000001, 000002", pixels=1)

    def test_printing_stays_out_of_frames_on_standard_output(self):
        self.write("script.py", FILL + "print('hello')")
        done = self.python("-m", "ledstrip", "--output", "-", "--pixels", "1", "script.py")
        self.assertEqual((done.stdout, done.stderr), ("ABC", "hello\n"))

    def test_mistakes_are_named_and_lose_nothing(self):
        self.write("script.py", FILL)
        self.write("frames", "precious")
        for arguments, status, message in [
            (" ".join(FILE), 2, "name the script"),
            (" ".join(FILE) + " absent.py", 1, "cannot read absent.py: No such file"),
            ("--output frames script.py", 2, "--output needs --pixels"),
            ("--pixels 1 script.py", 2, "go with --output"),
            ("--output frames --pixels 0 script.py", 2, "not '0'"),
            ("--output frames --pixels many script.py", 2, "not 'many'"),
            ("--strip a --output frames --pixels 1 script.py", 2, "not allowed with"),
            ("--chip apa102 script.py", 2, "--chip goes with --output"),
            ("--output frames --pixels 1 --chip apa script.py", 2, "no chip is named 'apa'; "),
            ("--output frames --pixels 1 --wire-order script.py", 2, "needs --chip NAME"),
            ("--strip a --strip a script.py", 2, "same strip twice"),
            ("--output ./script.py --pixels 1 script.py", 1, "would overwrite the script"),
            ("--output no/frames --pixels 1 script.py", 1, "cannot open no/frames"),
            ("--output /dev/full --pixels 1 script.py", 1, "cannot write to /dev/full: No space"),
        ]:
            with self.subTest(arguments):
                done = self.python("-m", "ledstrip", *arguments.split())
                self.assertEqual(done.returncode, status)
                self.assertIn(message, done.stderr)
                self.assertNotIn("Traceback", done.stderr)
        self.assertEqual((self.folder / "frames").read_text(), "precious")
        self.assertEqual((self.folder / "script.py").read_text(), FILL)
