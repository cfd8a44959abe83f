# SPDX-License-Identifier: GPL-2.0-only
"""What scripts write to spidev, for each family of chips. The bytes follow the datasheets."""
import json
import os
import random
import re
from pathlib import Path

from scripts import PACKAGE, ScriptTest

# A step is bytes to write, a rate to set, or a pause. Since a test machine may stall at any time,
# the script's clocks move only in those pauses.
PLAYER = """
    import json, spidev, time
    from ledstrip.compat import receiver

    receiver.WAIT_S = 100
    now = 0
    time.monotonic = time.thread_time = lambda: now
    spi = spidev.SpiDev(0, 0)
    for step in json.load(open("steps")):
        if step in ("pause", "long pause"):
            now += 0.002 if step == "pause" else 0.05
            time.sleep(0.002)
        elif isinstance(step, int):
            spi.max_speed_hz = step
        else:
            spi.writebytes2(bytes.fromhex(step))
"""
SHORTER = "the script has {} pixels and frames has {}; the rest stay dark"
LONGER = "the script has {} pixels and frames has {}; the surplus is left out"


def pulses(payload, zero="1000", one="1110"):
    bits = "".join(one if byte << bit & 0x80 else zero
                   for byte in bytes.fromhex(payload) for bit in range(8))
    return int(bits, 2).to_bytes(len(bits) // 8, "big").hex()


def inverted(data):
    return bytes(byte ^ 0xff for byte in bytes.fromhex(data)).hex()


def cut(data, chance):
    data = bytes.fromhex(data)
    ends = sorted(chance.sample(range(1, len(data)), chance.randint(1, min(6, len(data) - 1))))
    return [data[start:end].hex() for start, end in zip([0] + ends, ends + [len(data)])]


RGB, RGBW, RGBWA = "010203 fe0080", "01020304 fe008000", "0102030405 fe00800000"
# Each chip, the bytes of a frame of two pixels, and those pixels.
FRAMES = [
    ("apa102", "00000000 ff030201 ff8000fe ffffffff", RGB),
    ("apa102", "00000000 e1ff1f00 f0001fff 00", "000108 841000"),
    ("hd108", "00" * 16 + "ffff 01ff 0200 0380  fc1f fe00 ffff 8000 ff", "010203 fe0080"),
    ("lpd6803", "00000000 83e1 c000 00", "ff0008 008400"),
    ("lpd6803", "00000000 83e1 c000 ff000000 ff000000", "ff0008 008400"),
    ("lpd8806", "80ff81 c08080 000000", "ff0002 008100"),
    ("p9813", "00000000 ff030201 dc8000fe 00000000", RGB),
    ("ws2801", "010203 fe0080", RGB),
    ("ws2812b", pulses("020103 00fe80"), RGB),
    ("ws2812b", "00" + pulses("020103 00fe80", "100", "110") + "00" * 20, RGB),
    ("sk6812", pulses("02010304 00fe8000"), RGBW),
    ("ws2814", pulses("04010203 00fe0080"), RGBW),
    ("ws2805", pulses("0201030504 00fe800000"), RGBWA),
    ("fw1906", pulses("020103040500 00fe80000000"), RGBWA),
    ("gs8208", pulses("010203 fe0080"), RGB),
    ("ws2816", pulses("02ff 0100 0303 0000 fefe 8000"), RGB),
    ("sm16825", pulses("0100 0200 0300 0400 0500 fe00 0000 8000 0000 0000 0000001f"), RGBWA),
    ("tm1814", inverted(pulses("1b1b1b1b e4e4e4e4 04010203 00fe0080")), RGBW),
    ("tm1829", inverted("00" * 8 + pulses("030102 80fe00") + "00" * 8), RGB),
    ("tm1914", inverted(pulses("ffffff 000000 010203 fe0080")), RGB),
]


class Decoding(ScriptTest):
    def decodes(self, chip, steps, frames, **options):
        self.write("steps", json.dumps(steps))
        pixels = frames.split(",")[0].split() or ["000000"] * 2
        self.shows(PLAYER, frames, options=f"--chip {chip}", pixels=len(pixels),
                   form="rgbwa"[:len(pixels[0]) // 2], **options)

    def test_each_family_whole_or_cut_anywhere_with_or_without_pauses(self):
        chance = random.Random(1)
        for chip, data, frame in FRAMES:
            with self.subTest(chip=chip, data=data):
                steps = [data, data]
                for _ in range(20):
                    steps += cut(data, chance) + ["pause"] * chance.randint(0, 1)
                steps += re.findall("..", data.replace(" ", ""))
                self.decodes(chip, steps, ", ".join([frame] * 23))

    def test_those_frames_cover_every_format_of_the_driver(self):
        table = (PACKAGE / "../../drivers/wire/chip-table.h").read_text()
        formats = dict(re.findall(r"^CHIP\(\w+, (\w+), (\w+),", table, re.MULTILINE))
        self.assertEqual({formats[chip] for chip, _, _ in FRAMES}, set(formats.values()))

    def test_any_rate_and_symbol_even_in_a_frame_that_has_only_one_kind(self):
        steps = []
        symbols = [(2400000, "100", "110"), (3200000, "1000", "1110"), (3000000, "1000", "1100"),
                   (4000000, "10000", "11100"), (4000000, "10000000", "11100000"),
                   (8000000, "11100000", "11111100"), (6553600, "11000000", "11111000"),
                   (6400000, "01100000", "01111100"), (2500000, "10000000", "11000000"),
                   (12800000, "1111" + "0" * 12, "1" * 10 + "0" * 6), (1600000, "1000", "1100"),
                   (10000000, "11000000", "11111000"), (0, "11000000", "11110000"),
                   (3100000, "0001", "0111")]
        for hz, zero, one in symbols:
            steps.append(hz)
            for payload in ("000000", "ffffff", "020103", "000000"):
                steps += [pulses(payload, zero, one), "pause"]
        self.decodes("ws2812b", steps, ", ".join(["000000, ffffff, 010203, 000000"] * len(symbols)))

    def test_a_script_for_a_strip_behind_an_inverter(self):
        self.decodes("ws2812b", [inverted("00" * 8 + pulses("020103") + "00" * 8)], "010203")

    def test_several_frames_in_one_write(self):
        self.decodes("lpd8806", ["808081 00 808082 00"], "000002, 000004")
        self.decodes("ws2811", [pulses("010203") + "00" * 20 + pulses("040506")], "010203, 040506")

    def test_a_short_frame_leaves_the_other_pixels_as_they_are(self):
        for chip, steps in [
            ("ws2801", ["010203 040506 000000", "070809", "pause", "0a0b0c"]),
            ("ws2811", [pulses("010203 040506 000000"), pulses("070809"), "pause",
                        pulses("0a0b0c")]),
            ("apa102", ["00000000 ff030201 ff060504 ff000000 ff", "00000000 ff090807 ff",
                        "00000000 ff0c0b0a ff"]),
        ]:
            with self.subTest(chip):
                self.decodes(chip, steps, "010203 040506 000000, 070809 040506 000000, "
                             "0a0b0c 040506 000000")

    def test_a_stall_does_not_split_the_frame_of_a_script_whose_frames_are_all_alike(self):
        for chip, first, second in [("ws2801", "010203", "040506"),
                                    ("ws2811", pulses("010203"), pulses("040506"))]:
            steady, frames = [first, second, "pause"] * 5, ["010203 040506"] * 5
            for steps, more in [
                ([second, "pause", first], ["040506 010203"]),
                ([second, "long pause", first], ["040506 040506", "010203 040506"]),
            ]:
                with self.subTest(chip=chip, steps=steps):
                    self.decodes(chip, steady + steps, ", ".join(frames + more))

    def test_a_long_frame_is_clipped_however_it_is_cut(self):
        for chip, data, size in [("ws2801", "010203040506070809", 6),
                                 ("ws2811", pulses("010203040506070809"), 24),
                                 ("apa102", "00000000ff030201ff060504ff090807ffffffff", 8)]:
            with self.subTest(chip):
                by_pixel = re.findall("." * size, data)
                self.decodes(chip, by_pixel + ["pause", data, data[:-2], data[-2:], "pause", data],
                             ", ".join(["010203 040506"] * 4), says=[LONGER.format(3, 2)])

    def test_bytes_for_another_chip_are_named_once_and_left_out(self):
        for chip, data in [("apa102", pulses("010203", "1000", "1100")), ("lpd8806", "7f4010"),
                           ("ws2812b", "ff1234e7" * 8)]:
            with self.subTest(chip):
                self.decodes(chip, [data, "pause", data], "", says=[
                    f"the script writes bytes to spidev that are not for {chip}, the chip of "
                    "frames; they are left out"])

    def test_random_bytes_give_only_whole_frames(self):
        chance = random.Random(2)
        for chip in ("apa102", "hd108", "lpd6803", "lpd8806", "ws2801", "tm1814", "sm16825"):
            steps = [chance.choice(["pause", chance.randrange(10**7), "00" * 9, "ff" * 9, "8e" * 50,
                                    chance.randbytes(chance.randint(1, 40)).hex()])
                     for _ in range(400)]
            with self.subTest(chip):
                self.write("steps", json.dumps(steps))
                done = self.run_script(PLAYER, options=f"--chip {chip}")
                self.assertEqual((done.returncode, (self.folder / "frames").stat().st_size % 6),
                                 (0, 0), done.stderr)

    def test_a_sleep_a_delay_or_closing_ends_a_frame_and_the_last_one_shows_anyway(self):
        self.shows("""
            import os, spidev, time
            spi = spidev.SpiDev(0, 0)
            spi.xfer2([1, 2, 3])
            time.sleep(0.02)
            spi.xfer2([4, 5, 6], 0, 500)
            spi.xfer2([7, 8, 9])
            spi.close()
            spi.open(0, 0)
            spi.xfer2([10, 11, 12, 13, 14, 15])
            while os.path.getsize("frames") < 36:
                time.sleep(0.01)
            os._exit(0)
        """, "010203 000000 000000, 040506 000000 000000, 070809 000000 000000, "
                   "0a0b0c 0d0e0f 000000", pixels=3, options="--chip ws2801",
                   says=[SHORTER.format(1, 3)])

    def test_closing_a_descriptor_ends_a_frame(self):
        self.shows("""
            import os
            fd = os.open("/dev/spidev0.0", os.O_WRONLY)
            os.write(fd, bytes([1, 2, 3]))
            os.close(fd)
            os._exit(0)
        """, "010203 000000", options="--chip ws2801", says=[SHORTER.format(1, 2)])

    def test_a_script_can_blank_the_strip_wherever_a_signal_interrupts_its_write(self):
        """The tracer plays the signal. It comes a line later each time, until it is too late."""
        script = """
            import itertools, spidev, sys
            spi = spidev.SpiDev(0, 0)
            lit, dark = bytes.fromhex({!r}), bytes.fromhex({!r})

            def trace(frame, event, argument):
                if "/ledstrip/compat/" not in frame.f_code.co_filename:
                    return None
                if event == "line" and next(lines) == chosen:
                    if in_handler:
                        spi.xfer2(dark)
                    raise KeyboardInterrupt
                return trace

            spi.xfer2(dark)
            for in_handler in (False, True):
                for chosen in itertools.count():
                    lines = itertools.count()
                    try:
                        sys.settrace(trace)
                        spi.xfer2(lit)
                        sys.settrace(None)
                        break
                    except KeyboardInterrupt:
                        if not in_handler:
                            spi.xfer2(dark)
                    with open("frames", "rb") as frames:
                        assert frames.read()[-6:] == bytes(6), (in_handler, chosen)
                print(chosen > 20, end=" ")
        """
        for chip, lit, dark in [("ws2801", "ff" * 6, "00" * 6),
                                ("ws2812b", pulses("0f" * 6), pulses("00" * 6)),
                                ("lpd8806", "ff" * 6 + "00", "80" * 6 + "00")]:
            with self.subTest(chip):
                done = self.run_script(script.format(lit, dark), options=f"--chip {chip}")
                self.assertEqual((done.stderr, done.stdout), ("", "True True "))

    def test_frames_that_other_libraries_have_sent(self):
        if not os.environ.get("LEDSTRIP_VECTORS"):
            self.skipTest("LEDSTRIP_VECTORS names no captures from other libraries")
        captures = [json.loads(line) for path in os.environ["LEDSTRIP_VECTORS"].split(":")
                    for line in Path(path).read_text().splitlines()]
        groups = {}
        for capture in captures:
            if capture["layer"] == "spi":
                groups.setdefault((capture["chip"], capture["peer"]), []).append(capture)
        self.assertTrue(groups)
        for (chip, peer), group in groups.items():
            with self.subTest(chip=chip, peer=peer):
                self.check_captures(chip.removesuffix("-rgbw"), group)

    def check_captures(self, chip, captures):
        """Compare the top five bits, which every chip has, in the order of the wire."""
        order = {"apa102": "BGR", "sk9822": "BGR", "p9813": "BGR", "lpd8806": "GRB",
                 "lpd6803": "GRB", "ws2812b": "GRB", "sk6812": "GRBW"}.get(chip, "RGB")
        width, longest = len(order), max(capture["n"] for capture in captures)
        self.write("steps", json.dumps([step for capture in captures
                                        for step in (capture["wire_hex"], "pause")]))
        done = self.run_script(PLAYER, options=f"--chip {chip}", pixels=longest,
                               form="rgbw"[:width])
        frames = [bytes.fromhex(frame) for frame in done.frames.split(", ")]
        self.assertEqual(len(frames), len(captures))
        for capture, frame in zip(captures, frames):
            bits, given = capture["input_bits"], bytes.fromhex(capture["input_hex"])
            given = given[::2] if bits == 16 else given
            for ours, theirs in zip(order, capture["wire_order"]):
                self.assertEqual(
                    [value >> 3 for value in frame["RGBW".index(ours)::width][:capture["n"]]],
                    [value >> min(bits, 8) - 5 for value in given["RGBW".index(theirs)::width]])
