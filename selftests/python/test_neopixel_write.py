# SPDX-License-Identifier: GPL-2.0-only
from scripts import MockTest, ScriptTest

PIN = """
    import board, digitalio
    from neopixel_write import neopixel_write
    pin = digitalio.DigitalInOut(board.D10)
    pin.direction = digitalio.Direction.OUTPUT
    """

INSTALLED = """
    class Direction:
        OUTPUT = 1
    class DigitalInOut:
        def __init__(self, pin):
            print("took", pin)
"""


class NeopixelWrite(ScriptTest):
    def test_the_bytes_are_in_the_order_of_the_wire(self):
        for options, form, pixels, frame in [
            ("", "rgb", 4, "020103 050406 080709 0b0a0c"),
            ("", "rgbw", 3, "02010304 06050708 0a090b0c"),
            ("--chip ws2811", "rgb", 4, "010203 040506 070809 0a0b0c"),
            ("--chip ws2816", "rgb", 2, "030105 09070b"),
        ]:
            with self.subTest(options=options, form=form):
                self.shows(PIN + "neopixel_write(pin, bytearray(range(1, 13)))", frame,
                           options=options, form=form, pixels=pixels)

    def test_a_shorter_buffer_leaves_the_rest_and_a_longer_one_is_clipped(self):
        self.shows(PIN + "for data in (b'AAABBB', b'CCC', b'DDDEEEFFF'): neopixel_write(pin, data)",
                   "414141 424242, 434343 424242, 444444 454545",
                   says=["the script has 3 pixels and frames has 2; the surplus is left out"])

    def test_the_raspberry_pi_5s_module_on_two_pins(self):
        self.shows("""
            import adafruit_pixelbuf, board
            from adafruit_raspberry_pi5_neopixel_write import free_pio, neopixel_write

            class Pixels(adafruit_pixelbuf.PixelBuf):
                def _transmit(self, buffer):
                    neopixel_write(gpio=self.pin, buf=buffer)

            for pin, color in ((board.D13, 0x010203), (board.D12, 0x040506)):
                pixels = Pixels(1, byteorder="GRB", auto_write=True)
                pixels.pin = pin
                pixels.fill(color)
            free_pio()
        """, "010203 000000, 010203 040506",
                   says=["the script has 1 pixels and frames has 2; the rest stay dark"])

    def test_without_blinka_a_pin_serves_only_a_strip(self):
        for statement in ("pin.value", "pin.value = True", "pin.switch_to_input()"):
            with self.subTest(statement):
                self.fails(PIN + statement, "cannot read or set GPIO 10: devices other than")


class InstalledDigitalio(MockTest):
    def test_it_gets_every_pin_but_the_strips(self):
        self.strip("shelf", 1, "spi0.0", chip="ws2812b")
        self.command("""echo '[{"name": "shelf", "data_pin": "pin 19 (GPIO 10)"}]'""")
        self.write("site/board.py", "D4, D10 = 'real D4', 'real D10'")
        self.write("site/digitalio.py", INSTALLED)
        self.sends(PIN + "digitalio.DigitalInOut(board.D4); neopixel_write(pin, b'ABC')",
                   {"shelf": "424143"}, prints="took real D4")
