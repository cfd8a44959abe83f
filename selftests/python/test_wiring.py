# SPDX-License-Identifier: GPL-2.0-only
import random

from scripts import ScriptTest


def fill(count):
    return f"""
        import neopixel
        pixels = neopixel.NeoPixel(18, {count})
        pixels.fill(1)
        pixels[-1] = 2
    """


class Wiring(ScriptTest):
    def test_a_longer_script_is_clipped_and_told_once(self):
        self.shows(fill(3), "000001 000001, 000001 000001",
                   says=["the script has 3 pixels and frames has 2; the surplus is left out"])

    def test_a_shorter_script_leaves_the_rest_dark_and_is_told_once(self):
        self.shows(fill(1), "000001 000000, 000002 000000",
                   says=["the script has 1 pixels and frames has 2; the rest stay dark"])

    def test_channels_that_the_script_lacks_stay_off(self):
        self.shows("import neopixel; neopixel.NeoPixel(18, 2).fill((5, 5, 5))",
                   "0505050000 0505050000", form="rgbwa")

    def test_white_that_the_strip_lacks_is_mentioned_once(self):
        self.shows("""
            import neopixel
            pixels = neopixel.NeoPixel(18, 1, pixel_order=neopixel.GRBW)
            pixels.fill((1, 2, 3, 4))
            pixels.show()
        """, "010203, 010203", pixels=1, says=[
            "frames has no white channel; the script's white is left out"])

    def test_pins_follow_each_other_and_keep_their_places(self):
        self.shows("""
            import board, neopixel
            first, second = neopixel.NeoPixel(board.D18, 1), neopixel.NeoPixel(board.D21, 2)
            second.fill(2)
            first.fill(1)
            neopixel.NeoPixel(board.D21, 2)[1] = 3
        """, "000000 000002 000002, 000001 000002 000002, 000001 000000 000003", pixels=3)

    def test_a_pin_is_the_same_under_each_of_its_names(self):
        self.shows("""
            import board, neopixel, neopixel_spi
            for blue, pin in enumerate((10, board.D10, board.MOSI), 1):
                neopixel.NeoPixel(pin, 1).fill(blue)
            neopixel_spi.NeoPixel_SPI(board.SPI(), 1).fill(4)
        """, "000001, 000002, 000003, 000004", pixels=1)

    def test_any_pins_on_any_strip(self):
        chance = random.Random(1)
        for form in ("rgb", "rgbw", "rgbwa") * 4:
            pixels = chance.randint(1, 9)
            pins = [[tuple(chance.randbytes(4)) for _ in range(chance.randint(0, 5))]
                    for _ in range(chance.randint(1, 4))]
            colors = (sum(pins, []) + [(0, 0, 0, 0)] * pixels)[:pixels]
            with self.subTest(form=form, pixels=pixels, pins=pins):
                done = self.run_script(f"""
                    import neopixel
                    for pin, colors in enumerate({pins}):
                        neopixel.NeoPixel(pin, len(colors), bpp=4)[:] = colors
                """, pixels=pixels, form=form)
                frames = done.frames.split(", ")
                self.assertEqual((done.returncode, len(frames)), (0, len(pins)))
                self.assertEqual(frames[-1].split(),
                                 [bytes(color + (0,))[:len(form)].hex() for color in colors])
