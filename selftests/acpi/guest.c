// SPDX-License-Identifier: GPL-2.0-only
/* The strips of board.asl and of the manual's example, on a machine without a device tree. */

#include "../driver/test.h"
#include "../lib/configfs.h"

#define DESK	"strips/desk"

static struct rig *attach_desk(void)
{
	struct rig *rig = rig_attach("desk", 0, "apa102");

	capture_close(&rig->capture);
	capture_open(&rig->capture, "bus0", 1);
	rig_settle(rig);

	return rig;
}

TEST(the_example_in_the_manual_binds)
{
	struct rig *rig = rig_attach("shelf", 0, "ws2812b");

	ASSERT_FALSE(exists("/sys/firmware/devicetree"));
	ASSERT_TRUE(exists("/sys/class/ledstrip/shelf/device/firmware_node"));
	ASSERT_EQ(144, rig->pixels);
	rig_settle(rig);
	ASSERT_EQ(0x00ff00, rig_rgb(rig, 0));
	ASSERT_STREQ("0 255 0", get("/sys/class/leds/status/multi_intensity"));
	ASSERT_TRUE(rig_shows_random(rig));
}

TEST(a_misspelt_property_is_named)
{
	ASSERT_EQ(0, system("dmesg | grep -q 'ignored: skip-pixel (unknown here)$'"));
	ASSERT_EQ(0, system("test $(dmesg | grep -c 'leds-strip.*ignored') = 1"));
}

TEST(a_strip_from_acpi_is_changed_and_returns)
{
	struct rig *rig;

	describe(DESK, "device=spi10.1");
	ASSERT_STREQ(str("%s\n%s", "compatible apa,apa102\nlabel desk\nchain-length 10",
			 "color-mapping 3 2 1\nstrip-max-microamp 1000000"),
		     get(config_file(DESK, "firmware")));
	ASSERT_TRUE(live_is_refused(DESK, "strip-max-microamp=1000001", "firmware's 1000000"));

	describe(DESK "/z", "reg=0; span=2; label=sink");
	ASSERT_EQ(0, go_live(DESK, "strip-max-microamp=; chain-length=12"));
	rig = attach_desk();
	ASSERT_EQ(12, rig->pixels);
	ASSERT_TRUE(exists("/sys/class/leds/sink"));
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(3, rig->capture.record.mode);

	config_remove(DESK);
	ASSERT_EQ(10, get_number("/sys/class/ledstrip/desk/pixels"));
}

TEST(a_changed_strip_keeps_its_children)
{
	char *device = strrchr(realpath("/sys/class/ledstrip/shelf/device", NULL), '/') + 1;

	ASSERT_EQ(0, go_live("strips/shelf", str("device=%s; chain-length=30", device)));
	ASSERT_EQ(30, get_number("/sys/class/ledstrip/shelf/pixels"));
	ASSERT_TRUE(exists("/sys/class/leds/status"));
	config_remove("strips/shelf");
}

TEST(a_group_joins_a_strip_from_acpi_and_one_on_an_adapter)
{
	struct rig *desk = attach_desk(), *usb, *wall;
	uint8_t *frame = random_bytes(3 * 15);

	put(SIM_DIR "/adapter", "1 dln2");
	ASSERT_EQ(0, go_live("strips/usb",
			     "device=spi11.0; compatible=apa,apa102; chain-length=5"));
	ASSERT_EQ(0, go_live("groups/wall", "strip-names=desk,usb"));
	usb = rig_attach("usb", 1, "apa102");
	wall = rig_attach("wall", 0, NULL);

	rig_stream(wall, frame, wall->size);
	ASSERT_TRUE(rig_await(desk, frame));
	ASSERT_TRUE(rig_await(usb, frame + desk->size));
	config_remove("*/*");
}

TEST_HARNESS_MAIN
