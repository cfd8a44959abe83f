# SPDX-License-Identifier: GPL-2.0-only
"""The spidev module, and the device's path. test_decoding.py has the chips."""
import sys

from scripts import MockTest, ScriptTest

LPD8806 = {"options": "--chip lpd8806"}
DATA = "data = bytes.fromhex('ff8081 80c080 00')\n"
FRAME = "00ff02 810000"

INSTALLED = """
    __version__ = "installed"

    class SpiDev:
        max_speed_hz = 500
        def open(self, bus, device):
            print("open", bus, device, end=", ")
        def xfer2(self, values):
            return [self.max_speed_hz, *values]
        def close(self):
            print("close", end=", ")
"""


class Spidev(ScriptTest):
    def test_every_way_of_the_module_to_write(self):
        self.shows(DATA + """if True:
            import array, spidev
            with spidev.SpiDev(0, 0) as spi:
                spi.max_speed_hz, spi.mode, spi.no_cs = 1000, 3, True
                spi.writebytes(list(data))
                spi.writebytes2(array.array("B", data))
                doubled = array.array("I", (value for value in data for _ in range(2)))
                spi.writebytes2(memoryview(doubled)[::2])
                spi.writebytes2([value + 256 for value in data])
                print(spi.xfer(data, 500, 0, 8), len(spi.xfer2(tuple(data))), spi.xfer3(data)[:1],
                      spi.readbytes(2), spi.max_speed_hz, spi.mode, spi.bits_per_word)
            spi.open_path("/dev/spidev0.0")
            spi.writebytes(data)
        """, ", ".join([FRAME] * 8), prints="[0, 0, 0, 0, 0, 0, 0] 7 (0,) [0, 0] 1000 3 8",
                   **LPD8806)

    def test_a_subclass_keeps_its_own_names(self):
        self.shows(DATA + """if True:
            from spidev import SpiDev
            class Leds(SpiDev):
                def __init__(self):
                    self.device = self._device = "mine"
                    self.open(bus=0, device=0)
            Leds().xfer2(data)
        """, FRAME, **LPD8806)

    def test_every_way_to_write_to_the_path(self):
        for statement in [
            "file = open(path, 'wb'); file.write(data); file.flush(); os._exit(0)",
            "open(file=path, mode='r+b', buffering=0).write(data); os._exit(0)",
            "file = open(path, 'wb'); file.write(data)",
            "file = open(path, 'w', encoding='latin-1'); file.write(data.decode('latin-1'))",
            "pathlib.Path(path).write_bytes(data)",
            "os.write(os.open(path.encode(), os.O_RDWR), data)",
            "os.fdopen(os.open(path, os.O_WRONLY), 'wb').write(data)",
            "spi = spidev.SpiDev(0, 0); os.write(spi.fileno(), data)",
            "atexit.register(lambda: open(path, 'wb', 0).write(data[:-1]))",
        ]:
            with self.subTest(statement):
                self.shows(f"import atexit, os, pathlib, spidev; path = '/dev/spidev0.0'; {DATA}"
                           + statement, FRAME, **LPD8806)

    def test_the_ioctls_of_spidev(self):
        self.shows(DATA + """if True:
            import array, ctypes, fcntl, struct
            file = open("/dev/spidev0.0", "wb")
            fcntl.ioctl(file, 0x40046b04, array.array("L", [400000]))
            hz = array.array("I", [0])
            fcntl.ioctl(file.fileno(), 0x80046b04, hz, True)
            sent, back = (ctypes.create_string_buffer(data, 7) for _ in range(2))
            fcntl.ioctl(file, 0x40206b00, struct.pack("=QQI12x", ctypes.addressof(sent),
                                                      ctypes.addressof(back), 7))
            print(hz[0], fcntl.ioctl(file, 0x80016b03, b"?")[0], any(back.raw))
        """, FRAME, prints="400000 8 False", **LPD8806)

    def test_the_path_exists_even_without_a_chip(self):
        self.shows("""
            import glob, os, pathlib
            from os import path
            name, dev = "/dev/spidev0.0", pathlib.Path("/dev")
            print(path.exists(name), path.lexists(name), pathlib.Path(name).is_char_device(),
                  os.access(name, os.W_OK), name in glob.glob("/dev/spidev*"),
                  os.listdir("/dev").count("spidev0.0"), dev / name in dev.glob("spidev*"),
                  path.exists("/dev/spidev9.9"))
        """, "", prints="True True True True True 1 True False")

    def test_other_files_are_as_in_plain_python(self):
        script = """
            import os, pickle, shutil
            class Holder:
                look = os.stat
            os.close(number := os.open("/dev/spidev0.0", os.O_RDWR) if os.path.exists("frames")
                     else os.open("script.py", os.O_RDONLY))
            assert os.open("own", os.O_WRONLY | os.O_CREAT) == number
            os.write(number, b"mine")
            print(open("own").read(), Holder().look("own").st_size, os.stat in os.supports_fd,
                  pickle.loads(pickle.dumps(open)) is open, shutil.rmtree.avoids_symlink_attacks)
            open("absent")
        """
        self.write("script.py", script)
        plain, done = self.python("script.py"), self.run_script(script, **LPD8806)
        self.assertEqual(plain.stdout, "mine 4 True True True\n")
        self.assertEqual((done.stdout, done.frames), (plain.stdout, ""))
        last = 0 if sys.version_info >= (3, 11) else -1
        self.assertEqual(done.stderr.splitlines()[last:], plain.stderr.splitlines()[last:])

    def test_an_object_may_blank_the_strip_when_python_deletes_it(self):
        self.shows("""
            import spidev
            class Leds:
                def __init__(self):
                    self.spi = spidev.SpiDev(0, 0)
                    self.spi.xfer2([0xff] * 6 + [0])
                def __del__(self):
                    for part in ([0x80] * 3, [0x80] * 3, [0]):
                        self.spi.xfer2(part)
                    self.spi.close()
            leds = Leds()
        """, "ffffff ffffff, 000000 000000", **LPD8806)

    def test_other_devices_go_to_the_installed_module(self):
        self.write("site/spidev.py", INSTALLED)
        self.shows(DATA + """if True:
            import spidev
            spi = spidev.SpiDev()
            spi.open(9, 1)
            spi.max_speed_hz += 1
            print(spi.xfer2([7]), end=", ")
            spi.open(0, 0)
            spi.xfer2(data)
            print(spidev.__version__)
        """, FRAME, prints="open 9 1, [501, 7], close, installed", **LPD8806,
                   says=["the script opens /dev/spidev9.1, but frames is on /dev/spidev0.0"])

    def test_mistakes_are_named(self):
        for statement, message in [
            ("SpiDev(9, 0)", "need the spidev module, which is not installed: '/dev/spidev9.0'"),
            ("SpiDev().xfer2([1])", "Bad file descriptor"),
            ("SpiDev(0, 0).xfer2([])", "TypeError: there are no bytes"),
            ("SpiDev(0, 0).xfer2([0.5])", "TypeError"),
            ("SpiDev(0, 0).xfer2([1])", "writes to spidev for frames: add --chip NAME"),
        ]:
            with self.subTest(statement):
                self.fails("from spidev import SpiDev; " + statement, message)

    def test_a_child_shows_an_unfinished_frame_before_it_exits(self):
        for method in ("fork", "spawn"):
            with self.subTest(method):
                done = self.run_script(f"""
                    import multiprocessing, spidev
                    def light():
                        global spi
                        spi = spidev.SpiDev(0, 0)
                        spi.xfer2([1, 2, 3])
                    if __name__ == "__main__":
                        multiprocessing.get_context("{method}").Process(target=light).start()
                """, options="--chip ws2801")
                self.assertEqual(done.frames, "010203 000000")


class DevicesOfStrips(MockTest):
    def setUp(self):
        super().setUp()
        self.strip("left", 1, "spi7.0", chip="ws2801", order="blue red green")
        self.strip("right", 1, "spi8.1", chip="lpd8806", order="green red blue")
        self.strip("wall", 2, members="left\nright")

    def test_the_device_chooses_the_strip_and_the_strip_gives_chip_and_order(self):
        script = ("import spidev; spidev.SpiDev(8, 1).xfer([0xff, 0x80, 0x81, 0]); "
                  "spidev.SpiDev(7, 0).xfer([1, 2, 3])")
        self.sends(script, {"left": "020301", "right": "00ff02"})
        self.sends(script, {"wall": "000000 00ff02 020301 00ff02"}, options="--strip wall")

    def test_only_the_chosen_strips_device_appears(self):
        self.sends("import glob; print(*glob.glob('/dev/spidev[78]*'))", {},
                   options="--strip right", prints="/dev/spidev8.1")
