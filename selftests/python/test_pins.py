# SPDX-License-Identifier: GPL-2.0-only
import json

from scripts import MockTest

PI = "pin 19 (GPIO 10)"


class Pins(MockTest):
    def setUp(self):
        super().setUp()
        self.strip("shelf", 1, "spi3.0", chip="ws2812b")

    def test_a_pin_that_is_not_the_strips_is_named_once(self):
        for place, pin, named in [
            (PI, "18", "GPIO 18"), (PI, "board.D18", "GPIO 18"), (PI, "1", "GPIO 1"),
            (PI, "10", None), (PI, "board.D10", None), (PI, "board.SPI()", None),
            (PI, "busio.SPI(board.SCK_1, MOSI=board.MOSI_1)", "GPIO 20"),
            ("pin 38 (GPIO 20)", "board.MOSI", "GPIO 10"), ("pin 38 (GPIO 20)", "20", None),
            ("P1.12", "board.P1_12", None), ("P1.12", "board.P9_18", "P9_18"),
            ("PC0", "board.MOSI", None), ("PC0", "18", "GPIO 18"),
            ("the MOSI pin of spi3", "board.PC0", None), ("the MOSI pin of spi3", "18", "GPIO 18"),
        ]:
            with self.subTest(place=place, pin=pin):
                self.command(f"echo '{json.dumps([{'name': 'shelf', 'data_pin': place}])}'")
                note = f"the script names {named}, but the data wire of shelf belongs on {place}"
                self.sends(f"""
                    import board, busio, neopixel
                    neopixel.NeoPixel({pin}, 1).fill(1)
                    neopixel.NeoPixel({pin}, 1).fill(2)
                """, {"shelf": "000001 000002"}, says=[note] if named else [])

    def test_a_clock_is_named_too(self):
        listed = [{"name": "shelf", "data_pin": PI, "clock_pin": "pin 23 (GPIO 11)"}]
        self.command(f"echo '{json.dumps(listed)}'")
        self.sends("import adafruit_dotstar as lib; lib.DotStar(6, 5, 1, pixel_order=lib.GRB)", {},
                   says=[f"the script names GPIO 5, but the data wire of shelf belongs on {PI}, "
                         "and its clock on pin 23 (GPIO 11)"])

    def test_without_the_command_the_bus_is_named(self):
        self.sends("import neopixel; neopixel.NeoPixel(18, 1)", {},
                   says=["the script names GPIO 18, but the data wire of shelf belongs on the MOSI "
                         "pin of spi3"])
