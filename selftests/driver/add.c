// SPDX-License-Identifier: GPL-2.0-only
/* Adding strips and zones through configfs, and which SPI devices they may have. */

#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include "../lib/configfs.h"
#include "test.h"

#define S	"strips/s"
#define LEDS	"/sys/class/leds/"
#define APA102	"compatible=apa,apa102; chain-length=4;"
#define ON_BUS0	"device=spi10.0;"
#define SPIDEV	"d@0 { compatible = \"rohm,dh2228fv\"; reg = <0>; spi-max-frequency = <125000000>; };"

FIXTURE(add) {
};

FIXTURE_SETUP(add)
{
	config_start();
}

FIXTURE_TEARDOWN(add)
{
	config_stop();
}

TEST_F(add, a_strip_takes_a_free_chip_select_and_frees_it)
{
	struct rig *rig;

	tree_load(bus_node(0, "", ""));
	describe(S, ON_BUS0 "compatible=worldsemi,ws2812b; chain-length=0x90");
	ASSERT_STREQ("0", get(config_file(S, "live")));
	ASSERT_EQ(0, go_live(S, ""));

	/* The write has waited for the probe. */
	ASSERT_TRUE(exists("/dev/ledstrip/s") && exists(LEDS "s:rgb:pixel-143"));
	ASSERT_STREQ("1", get(config_file(S, "live")));
	ASSERT_STREQ("", get(config_file(S, "error")));
	rig = rig_attach("s", 0, "ws2812b");
	ASSERT_EQ(144, rig->pixels);
	ASSERT_TRUE(rig_shows_random(rig));

	put(config_file(S, "live"), "0");
	rig_drain(rig);
	ASSERT_TRUE(rig_shows(rig, rig_plain(rig, 0)));
	ASSERT_FALSE(exists("/dev/ledstrip/s") || exists("/sys/bus/spi/devices/spi10.0"));

	ASSERT_EQ(0, go_live(S, "device=spi10.1; label=other"));
	ASSERT_TRUE(exists("/sys/bus/spi/devices/spi10.1/ledstrip/other"));
	ASSERT_EQ(EBUSY, try_put(config_file(S, "device"), "spi10.0"));
	config_remove(S);
	ASSERT_FALSE(exists("/sys/bus/spi/devices/spi10.1"));
}

TEST_F(add, properties_reach_the_wire)
{
	struct rig *rig;

	tree_load(bus_node(0, "", ""));
	ASSERT_EQ(0, go_live(S, ON_BUS0 APA102 "color-mapping=1 2 3; reversed=1; invert-data=0;"
			     "skip-pixels=1; spi-max-frequency=2000000; spi-cpha=1"));
	rig = rig_attach("s", 0, "apa102");
	rig_fit(rig, "apa102", 5);
	memcpy(rig->model->part.order, "RGB", 3);
	rig_write(rig, "\1\2\3", 3, 0);
	rig_settle(rig);
	ASSERT_EQ(0x010203, rig_rgb(rig, 4));
	ASSERT_EQ(2000000, rig->capture.record.hz);
	ASSERT_EQ(SPI_CPHA, rig->capture.record.mode & (SPI_CPHA | SPI_CPOL));
}

TEST_F(add, a_file_takes_only_text_of_its_kind)
{
	static const char * const wrong[][2] = {
		{ "chain-length", "twelve" }, { "chain-length", "-1" }, { "chain-length", " " },
		{ "chain-length", "4294967296" }, { "color-mapping", "1,2,3" },
		{ "reversed", "2" }, { "reversed", "yes" }, { "live", "2" },
	};

	describe(S, "chain-length=7; label=a b,c");
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		EXPECT_EQ(EINVAL, try_put(config_file(S, wrong[i][0]), wrong[i][1]));
	EXPECT_EQ(EINVAL, try_write(config_file(S, "label"), "a\0b", 3, 0));

	ASSERT_STREQ("7", get(config_file(S, "chain-length")));
	ASSERT_STREQ("a b,c", get(config_file(S, "label")));
	describe(S, "chain-length=");
	ASSERT_STREQ("", get(config_file(S, "chain-length")));
	ASSERT_FALSE(exists(config_file(S, "vdd-supply")));
}

TEST_F(add, a_refusal_gives_the_reason_and_leaves_nothing)
{
	static const char * const wrong[][2] = {
		{ APA102, "device: found none" },
		{ APA102 "device=spi11.0", "device: found \"spi11.0\"" },
		{ APA102 "device=shelf", "device: found \"shelf\"" },
		{ APA102 "device=spi10.2", "found chip select 2, allowed 0 to 1" },
		{ ON_BUS0 "chain-length=4", "compatible: found none" },
		{ ON_BUS0 APA102 "compatible=acme,ws2812b", "found \"acme,ws2812b\"" },
		{ ON_BUS0 APA102 "chain-length=", "chain-length: found none" },
		{ ON_BUS0 APA102 "chain-length=0", "chain-length: found 0, allowed 1 to 65535" },
		{ ON_BUS0 APA102 "chain-length=1 2", "chain-length: found 2 numbers" },
		{ ON_BUS0 APA102 "color-mapping=1 1 3", "color-mapping: found <1 1 3>" },
		{ ON_BUS0 APA102 "label=a/b", "label: found \"a/b\"" },
		{ ON_BUS0 APA102 "t0h-ns=300", "t0h-ns: found 300" },
		{ ON_BUS0 APA102 "compatible=worldsemi,ws2812b; spi-max-frequency=1000000",
		  "spi-max-frequency: found 1000000" },
	};

	tree_load(bus_node(0, "", ""));
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		EXPECT_TRUE(live_is_refused(S, wrong[i][0], wrong[i][1]));
		ASSERT_STREQ("0", get(config_file(S, "live")));
		ASSERT_EQ(0, count_matches("/sys/bus/spi/devices/spi10.*"));
		config_remove(S);
	}
}

TEST_F(add, what_is_ignored_is_named_once)
{
	tree_load(bus_node(0, "", ""));
	ASSERT_EQ(0, go_live(S, ON_BUS0 APA102 "fast-timing=1"));
	ASSERT_STREQ("ignored: fast-timing (only the WS2812B family has it)",
		     get(config_file(S, "warnings")));
	ASSERT_EQ(1, log_count("ignored"));
	ASSERT_EQ(0, go_live(S, "fast-timing=0"));
	ASSERT_STREQ("", get(config_file(S, "warnings")));
}

TEST_F(add, directories_inside_are_pixels_and_zones)
{
	struct rig *rig;

	tree_load(bus_node(0, "", ""));
	describe(S, ON_BUS0 APA102);
	describe(S "/z", "reg=1; span=2; label=sink; default-intensity=1 2 3; default-state=on");
	describe(S "/p", "reg=3; linux,default-trigger=pattern; led-pattern=51 100000 51 100000");
	ASSERT_EQ(0, go_live(S, ""));
	rig = rig_attach("s", 0, "apa102");
	ASSERT_TRUE(rig_await(rig, (uint8_t []){ 0, 0, 0, 1, 2, 3, 1, 2, 3, 51, 51, 51 }));

	describe(S "/z", "span=4");
	ASSERT_TRUE(live_is_refused(S, "", "z: span: found 4, allowed 1 to 3"));

	config_remove(S "/z");
	ASSERT_TRUE(exists(LEDS "sink"));
	ASSERT_EQ(0, go_live(S, ""));
	ASSERT_FALSE(exists(LEDS "sink"));
}

static uint32_t spidev_setting(unsigned long request)
{
	int fd = open("/dev/spidev10.0", O_RDWR);
	uint32_t value = ~0;

	ioctl(fd, request, &value);
	close(fd);

	return value;
}

TEST_F(add, spidev_lends_its_device_but_not_its_rate_or_mode)
{
	uint32_t mode = SPI_MODE_3 | SPI_LSB_FIRST, hz;
	struct rig *rig;
	int spidev;

	tree_load(bus_node(0, "", SPIDEV));
	spidev = open("/dev/spidev10.0", O_RDWR);
	ASSERT_EQ(0, ioctl(spidev, SPI_IOC_WR_MODE32, &mode));
	hz = spidev_setting(SPI_IOC_RD_MAX_SPEED_HZ);

	/* A wrong value does not even unbind spidev. */
	ASSERT_TRUE(live_is_refused(S, ON_BUS0 APA102 "chain-length=0", "chain-length"));
	ASSERT_EQ(1, write(spidev, "", 1));

	ASSERT_EQ(0, go_live(S, APA102));
	ASSERT_FALSE(exists("/dev/spidev10.0"));
	ASSERT_EQ(ESHUTDOWN, ERROR_OF(write(spidev, "", 1)));
	ASSERT_STREQ("", get(config_file(S, "firmware")));
	rig = rig_attach("s", 0, "apa102");
	rig_settle(rig);
	rig_fit(rig, "apa102", 4);
	ASSERT_TRUE(rig_shows_random(rig));
	ASSERT_EQ(4000000, rig->capture.record.hz);
	ASSERT_EQ(0, rig->capture.record.mode);

	config_remove(S);
	ASSERT_STREQ("spidev", driver_of("spi10.0"));
	ASSERT_EQ(mode, spidev_setting(SPI_IOC_RD_MODE32));
	ASSERT_EQ(hz, spidev_setting(SPI_IOC_RD_MAX_SPEED_HZ));

	/* It also gets the device back if the probe fails. */
	ASSERT_TRUE(live_is_refused(S, ON_BUS0 APA102
				    "compatible=worldsemi,ws2812b; spi-max-frequency=1000000",
				    "spi-max-frequency"));
	ASSERT_STREQ("spidev", driver_of("spi10.0"));
}

TEST_F(add, spidev_that_was_bound_by_hand_gets_its_device_back)
{
	tree_load(bus_node(0, "", "d@0 { compatible = \"acme,header\"; reg = <0>; };"));
	put("/sys/bus/spi/devices/spi10.0/driver_override", "spidev");
	put("/sys/bus/spi/drivers/spidev/bind", "spi10.0");

	ASSERT_EQ(0, go_live(S, ON_BUS0 APA102));
	ASSERT_EQ(0, go_live(S, "chain-length=5"));
	ASSERT_TRUE(rig_shows_random(rig_attach("s", 0, "apa102")));
	config_remove(S);
	ASSERT_STREQ("spidev", driver_of("spi10.0"));
}

TEST_F(add, a_strip_never_takes_the_device_of_another_driver)
{
	tree_load(bus_node(0, "", "d@0 { compatible = \"ledstrip,sensor-sim\"; reg = <0>; };"));
	ASSERT_TRUE(live_is_refused(S, ON_BUS0 APA102, "described as \"sensor-sim\""));

	ASSERT_EQ(0, module_load("sensor-sim"));
	EXPECT_TRUE(live_is_refused(S, "", "spi10.0 belongs to the driver sensor-sim"));
	EXPECT_STREQ("sensor-sim", driver_of("spi10.0"));
	ASSERT_EQ(0, module_unload("sensor-sim"));

	ASSERT_EQ(0, go_live(S, "device=spi10.1"));
	ASSERT_TRUE(live_is_refused("strips/t", APA102 "device=spi10.1", "already has a strip"));
	config_remove("strips/t");
	ASSERT_TRUE(exists("/dev/ledstrip/s"));
}

TEST_F(add, a_controller_needs_no_firmware_node)
{
	static const char * const adapters[] = { "0 dln2", "0 ch341" };

	for (size_t i = 0; i < ARRAY_SIZE(adapters); i++) {
		struct rig *rig;

		put(SIM_DIR "/adapter", adapters[i]);
		ASSERT_TRUE(exists("/sys/class/spi_master/spi10"));
		ASSERT_EQ(0, count_matches("/sys/class/spi_master/spi10/*_node"));
		ASSERT_EQ(0, count_matches("/sys/class/spi_master/spi10/device/*_node"));

		ASSERT_EQ(0, go_live(S, ON_BUS0 APA102 "chain-length=60"));
		rig = rig_attach("s", 0, "apa102");
		ASSERT_TRUE(rig_shows_random(rig));
		rig_close(rig);

		/* The CH341's driver has put a placeholder there, which stays. */
		config_remove(S);
		ASSERT_EQ(i, count_matches("/sys/bus/spi/devices/spi10.0"));
	}
}

TEST_HARNESS_MAIN
