# SPDX-License-Identifier: GPL-2.0-only
from scripts import MockTest, ScriptTest

WS2812 = "--chip ws2812b"
AS_WIRED = "--chip ws2812b --wire-order"

# Written for the first rpi_ws281x, which sent red first. So it packs green where red belongs.
PACKED = """
    import neopixel
    strip = neopixel.Adafruit_NeoPixel(2, 18)
    strip.begin()
    red, green, blue = 1, 2, 3
    strip._led_data[0] = green << 16 | red << 8 | blue
    strip.show()
    strip.show()
"""


def differs(script, strip):
    return (f"the script's colour order is {script}, and that of frames is {strip}; "
            "if the colours come out wrong, add --wire-order")


class Order(ScriptTest):
    def test_a_script_that_packs_its_colours_is_told_once_and_the_option_mends_it(self):
        self.shows(PACKED, "020103 000000, 020103 000000", options=WS2812,
                   says=[differs("RGB", "GRB")])
        self.shows(PACKED, "010203 000000, 010203 000000", options=AS_WIRED)

    def test_each_librarys_order_is_compared_and_can_be_put_on_the_wire(self):
        for call, chip, orders, wired in [
            ("neopixel.NeoPixel(18, 1, pixel_order='BRG')", "ws2812b", ("BRG", "GRB"), "010302"),
            ("neopixel.NeoPixel(18, 1)", "ws2811", ("GRB", "RGB"), "020103"),
            ("neopixel.NeoPixel(18, 1)", "worldsemi,WS2812B", None, "010203"),
            ("neopixel_spi.NeoPixel_SPI(0, 1, pixel_order='RGB')", "tm1829", ("RGB", "BRG"),
             "020301"),
            ("adafruit_dotstar.DotStar(11, 10, 1)", "apa102", None, "010203"),
            ("adafruit_dotstar.DotStar(11, 10, 1, pixel_order='PRGB')", "apa102", ("RGB", "BGR"),
             "030201"),
            ("adafruit_ws2801.WS2801(11, 10, 1, pixel_order='RBG')", "ws2801", ("RBG", "RGB"),
             "010302"),
        ]:
            with self.subTest(call=call, chip=chip):
                script = f"import {call.partition('.')[0]}; {call}.fill((1, 2, 3))"
                self.shows(script, "010203", pixels=1, options=f"--chip {chip}",
                           says=[differs(*orders)] if orders else [])
                self.shows(script, wired, pixels=1, options=f"--chip {chip} --wire-order")

    def test_the_strip_types_of_rpi_ws281x(self):
        for kind, form, wired in [("None", "rgb", "010203"), ("0", "rgb", "020103"),
                                  ("ws.WS2811_STRIP_GBR", "rgb", "030201"),
                                  ("ws.SK6812_STRIP_BRGW", "rgbw", "01030204")]:
            with self.subTest(kind):
                self.shows(f"""
                    from rpi_ws281x import *
                    strip = PixelStrip(1, 18, strip_type={kind})
                    strip.begin()
                    strip[0] = Color(1, 2, 3, 4)
                    strip.show()
                """, wired, pixels=1, form=form, options=AS_WIRED)

    def test_white_alone_is_no_difference(self):
        self.shows("import neopixel; neopixel.NeoPixel(18, 1).fill((1, 2, 3))", "01020300",
                   pixels=1, form="rgbw", options="--chip sk6812")

    def test_on_the_wire_four_colours_run_across_pixels_of_three(self):
        self.shows("import neopixel; neopixel.NeoPixel(18, 3, bpp=4)[:] = "
                   "[(1, 2, 3, 4), (5, 6, 7, 8), (9, 9, 9)]", "010203 060405 080700 000009",
                   pixels=4, options=AS_WIRED,
                   says=["the script sends 4 colours for a pixel and frames takes 3, so with "
                         "--wire-order its pixels do not line up"])

    def test_a_child_process_keeps_the_option(self):
        self.flags = "-s"
        self.write("helper.py", PACKED)
        self.shows("import subprocess, sys; subprocess.run([sys.executable, 'helper.py'])",
                   "010203 000000, 010203 000000", options=AS_WIRED)


class OrderOfStrips(MockTest):
    def test_each_member_of_a_group_has_its_own_order(self):
        self.strip("left", 1, "spi0.0", chip="ws2812b", order="green red blue")
        self.strip("right", 2, "spi1.0", chip="ws2812b", order="blue green red")
        self.strip("wall", 3, members="left\nright")
        script = "import neopixel; neopixel.NeoPixel(10, 3).fill((1, 2, 3))"
        self.sends(script, {"wall": "010203 010203 010203"}, options="--strip wall",
                   says=[differs("GRB", "BGR").replace("frames", "right")])
        self.sends(script, {"wall": "010203 030102 030102"}, options="--strip wall --wire-order")

    def test_with_an_older_driver_the_order_is_the_chips(self):
        self.strip("shelf", 1, "spi0.0", chip="ws2811")
        self.sends("import neopixel; neopixel.NeoPixel(10, 1).fill((1, 2, 3))",
                   {"shelf": "020103"}, options="--wire-order")
