# SPDX-License-Identifier: GPL-2.0-only
from scripts import MockTest, ScriptTest

STRIP = "import ledstrip; strip = ledstrip.Strip(); "


class Strip(ScriptTest):
    def test_it_starts_dark_and_only_show_sends(self):
        self.shows("""
            import ledstrip
            with ledstrip.Strip() as strip:
                strip.show()
                strip.fill((1, 2, 3))
                strip[-1] = [4, 5, 6]
                strip.show()
                strip.frame[:3] = b"ABC"
                strip.show()
                strip.fill((9, 9, 9))
        """, "000000 000000, 010203 040506, 414243 040506")

    def test_five_channels_of_which_two_may_be_left_out(self):
        self.shows(STRIP + "strip.fill((1, 2, 3, 4, 5)); strip[0] = (6, 7, 8); strip.show(); "
                   "print(len(strip), *strip.channels, *strip)", "0607080000 0102030405",
                   prints="2 red green blue white amber (6, 7, 8, 0, 0) (1, 2, 3, 4, 5)",
                   form="rgbwa")

    def test_a_colour_may_be_an_array_of_wide_numbers(self):
        self.shows(STRIP + "import array; strip[0] = array.array('q', [1, 2, 3]); strip.show()",
                   "010203 000000")

    def test_mistakes_raise_and_name_the_value(self):
        for statement, message in [
            ("strip[2] = (0, 0, 0)", "IndexError: frames has no pixel 2; its last is 1"),
            ("strip[-3]", "IndexError: frames has no pixel -3"),
            ("strip[0] = (1, 2, 3, 4)", "ValueError: (1, 2, 3, 4) is no colour for frames"),
            ("strip.fill((1, 2))", "ValueError: (1, 2) is no colour"),
            ("strip.fill((1, 2, 256))", "red, green, blue from 0 to 255"),
            ("strip.frame[:] = b'AB'", "ValueError"),
        ]:
            with self.subTest(statement):
                self.fails(STRIP + statement, message)


class Zones(MockTest):
    def setUp(self):
        super().setUp()
        self.strip("left", 4, **{"zones/top": "1-3", "zones/right": "0"})
        self.strip("right", 2, **{"zones/top": "0-1"})

    def test_a_strips_name_wins_and_its_strip_tells_a_zone_from_another(self):
        self.sends("from ledstrip import Strip; print(*(len(Strip(name)) for name in "
                   "('right', 'left/right', 'left/top', 'right/top')))", {}, prints="2 1 3 2")

    def test_a_name_that_fits_two_zones_or_none_is_answered_with_the_choices(self):
        for name, message in [
            ("top", "several strips have a zone named 'top'; choose from: left/top right/top"),
            ("left/x", "no strip is named 'left/x'; choose from: left right\n"
                       "The zones are: left/right left/top right/top"),
        ]:
            with self.subTest(name):
                done = self.run_on_strips("", f"--strip {name}")
                self.assertEqual((done.returncode, done.stderr), (1, f"ledstrip: {message}\n"))
