// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rules of Documentation/design.md, under seeded random operations on a group
 * of three. Everything is judged by what the chip models read from the wire.
 *
 * LEDSTRIP_SEED and LEDSTRIP_ROUNDS choose other runs.
 */

#include <stdatomic.h>

#define TEST_SECONDS	100000
#include "test.h"

#define MEMBERS		3
#define STEPS		60
#define ROUND_SECONDS	200
#define TAG_BITS	6
#define SETTLE_NS	50000000
#define VDD		SIM_DIR "/vdd/"

/* One step of a channel, which is the most that rounding or dithering can change it by. */
#define STEP_UA		(20000 / 255 + 1)

struct strip {
	struct rig *rig;
	const char *chip;
	void (*meter)(struct rig *rig);
	bool switched, refreshed, retained;
	bool bound, failing;
	unsigned int awaited_tag;	/* The stream's next frame that the wire should show. */
	uint64_t on_ns;			/* When the supply came on, until a frame follows. */
	uint64_t off_ns;		/* When it went off, until the meter knows. */
};

static struct strip strips[MEMBERS];
static struct rig *group;
static bool group_bound, limit_is_fixed;
static long limit_ua, idle_ua;
static uint64_t last_on_ns, last_off_ns;
static unsigned int broken_rules;
static atomic_bool noisy;
static const char *history = "";

/* The loop's variable is s. */
#define for_each_strip()	for (struct strip *s = strips; s != strips + MEMBERS; s++)

#define RULE(holds, ...) ({							\
	if (!(holds)) {								\
		printf("# " __VA_ARGS__);					\
		printf(", at line %d\n", __LINE__);				\
		broken_rules++;							\
	}									\
})

/* A tag is a pattern of lit and dark pixels, which dimming leaves readable. */
static void put_tag(uint8_t *frame, unsigned int tag)
{
	for (int bit = 0; bit < TAG_BITS; bit++)
		memset(frame + 3 * bit, tag >> bit & 1 ? 255 : 0, 3);
}

static unsigned int shown_tag(const struct rig *rig)
{
	unsigned int tag = 0;

	for (int bit = 0; bit < TAG_BITS; bit++)
		tag |= !!rig_rgb(rig, bit) << bit;

	return tag;
}

static void observe(struct rig *rig)
{
	const struct sim_record *record = &rig->capture.record;
	struct strip *strip = strips;

	while (strip->rig != rig)
		strip++;
	if (strip->off_ns && record->start_ns >= strip->off_ns) {
		meter_power_lost(rig, strip->off_ns);
		strip->off_ns = 0;
	}
	strip->meter(rig);

	/* If the host stops a CPU, a member misses its time to dim and the others go dark. */
	if (!record->status && strip->awaited_tag &&
	    (shown_tag(rig) == strip->awaited_tag ||
	     (on_host_clock() && limit_ua && !shown_tag(rig))))
		strip->awaited_tag++;
	if (strip->on_ns && record->start_ns >= strip->on_ns) {
		RULE(record->start_ns >= strip->on_ns + SETTLE_NS, "%s had not settled",
		     rig->label);
		RULE(record->length >= rig->size * (rig->model->part.t0h.max ? 3 : 1),
		     "%s got a short frame after power came", rig->label);
		strip->on_ns = 0;
	}
}

static void check_wire(void)
{
	uint64_t now = now_ns(), on_ns = get_number(VDD "on_ns"), off_ns = get_number(VDD "off_ns");
	long peak_ua;

	for_each_strip() {
		/* A probe tries out its bus before the first frame, which is no picture. */
		if (s->switched && s->bound && on_ns != last_on_ns)
			s->on_ns = on_ns;
		if (s->switched && off_ns != last_off_ns)
			s->off_ns = off_ns;

		rig_drain(s->rig);
		if (s->off_ns) {
			meter_power_lost(s->rig, s->off_ns);
			rig_fit(s->rig, s->chip, s->rig->pixels);
			s->off_ns = 0;
		}
	}
	last_on_ns = on_ns;
	last_off_ns = off_ns;

	peak_ua = meter_peak_until(now);
	RULE(!limit_ua || peak_ua <= limit_ua + MEMBERS, "%ld uA under a limit of %ld", peak_ua,
	     limit_ua);
	for_each_strip()
		RULE(!s->rig->model->faults, "%s saw %s", s->rig->label, s->rig->model->fault);
}

static bool all_sound(void)
{
	for_each_strip()
		if (s->failing || (!s->bound && s->retained))
			return false;

	return true;
}

/* Waits for the writes, and for the frames with which the other members respond. */
static void come_to_rest(void)
{
	for_each_strip()
		if (s->bound && !s->failing)
			RULE(EVENTUALLY(!fsync(s->rig->fd)), "%s does not recover", s->rig->label);
	sleep_ms(on_host_clock() ? 600 : 300);
	check_wire();
}

static struct strip *pick_bound(void)
{
	struct strip *strip = &strips[roll(MEMBERS)];

	return strip->bound ? strip : NULL;
}

static struct rig *pick_target(void)
{
	struct strip *strip = pick_bound();

	return group_bound && !roll(3) ? group : strip ? strip->rig : NULL;
}

static uint8_t *some_frame(const struct rig *rig)
{
	return roll(2) ? random_bytes(rig->size) : rig_plain(rig, 255 * roll(2));
}

static void write_frame(void)
{
	struct rig *rig = pick_target();

	if (rig)
		rig_write(rig, some_frame(rig), roll(2) ? rig->size : 1 + roll(rig->size), 0);
}

static void write_led(void)
{
	struct strip *strip = pick_bound();

	if (strip)
		put(str("/sys/class/leds/%s:rgb:all/brightness", strip->rig->label),
		    str("%u", roll(2) * roll(256)));
}

static void go_dark(void)
{
	for_each_strip()
		if (s->bound)
			rig_write(s->rig, rig_plain(s->rig, 0), s->rig->size, 0);
	sleep_ms(roll(120));
}

static void set_dither(void)
{
	struct strip *strip = pick_bound();

	if (strip)
		put(rig_file(strip->rig, "dither"), roll(2) ? "1" : "0");
}

/* A lower limit holds once every member has been able to dim. */
static void set_limit(void)
{
	long ua = limit_is_fixed || roll(4) ? idle_ua + 400000 + roll(1200000) : 0;

	if (!group_bound || !all_sound() || try_put(rig_file(group, "current_limit_ua"),
						    str("%ld", ua)))
		return;

	limit_ua = limit_ua && ua ? fmax(limit_ua, ua) : 0;
	come_to_rest();
	limit_ua = ua;
}

/* A failed transfer reaches the wire whole, so that the meter sees what was tried. */
static void fail_bus(void)
{
	struct strip *strip = pick_bound();

	if (!strip)
		return;

	strip->failing = !strip->failing && roll(2);
	put(rig_sim(strip->rig, "fail"), strip->failing ? FOR_EVER : str("%u", roll(3)));
}

static void mend_bus(struct strip *strip)
{
	put(rig_sim(strip->rig, "fail"), "0");
	strip->failing = false;
}

static void stream_tagged(void)
{
	unsigned int first = 1 + roll(40), count = 1 + roll(6);
	struct rig *rig = pick_target();
	bool readable = all_sound(), reported;
	uint8_t *frame;

	if (!rig)
		return;

	/* An earlier failure must not be taken for one of these frames. */
	fsync(rig->fd);
	check_wire();
	for_each_strip()
		s->awaited_tag = rig == group || rig == s->rig ? first : 0;

	for (unsigned int tag = first; tag < first + count; tag++) {
		unsigned int at = 0;

		frame = some_frame(rig);
		for_each_strip() {
			if (s->awaited_tag) {
				put_tag(frame + at, tag);
				at += s->rig->size;
			}
		}
		rig_stream(rig, frame, rig->size);
	}
	reported = fsync(rig->fd);
	check_wire();

	/* A member that cannot dim may leave the others no current to show a tag with. */
	for_each_strip() {
		if (s->awaited_tag && (readable || s->failing) && !reported)
			RULE(s->awaited_tag >= first + count, "%s lost frame %u of %u in silence",
			     s->rig->label, s->awaited_tag - first, count);
		s->awaited_tag = 0;
	}
}

static void reopen_group(void)
{
	group_bound = true;
	for_each_strip()
		group_bound &= s->bound;
	if (!group_bound)
		return;

	rig_reopen(group);
	RULE((long)get_number(rig_file(group, "current_limit_ua")) == limit_ua,
	     "the group came back with another limit");
}

/* Unbinds a member, or the group if @strip is NULL. */
static void unbind_one(struct strip *strip)
{
	bool judged = roll(2) && all_sound() && !noisy;
	long before_ua[MEMBERS];

	if (judged)
		come_to_rest();
	for_each_strip()
		before_ua[s - strips] = draw_ua(s->rig);

	if (strip) {
		put(DRIVER_DIR "/unbind", strip->rig->device);
		check_wire();
		strip->bound = false;
		strip->on_ns = 0;
	} else {
		put(GROUP_DRIVER "/unbind", "g");
	}
	group_bound = false;
	if (!judged)
		return;

	come_to_rest();
	for_each_strip()
		RULE(draw_ua(s->rig) <= before_ua[s - strips] + 3 * STEP_UA,
		     "%s went from %ld to %ld uA by an unbind", s->rig->label,
		     before_ua[s - strips], draw_ua(s->rig));
}

static void bind_member(struct strip *strip)
{
	mend_bus(strip);
	put(DRIVER_DIR "/bind", strip->rig->device);
	check_wire();
	strip->bound = true;
	rig_reopen(strip->rig);
	reopen_group();
}

static void rebind_member(void)
{
	struct strip *strip = &strips[roll(MEMBERS)];

	for_each_strip()
		if (!s->bound)
			return bind_member(s);

	/* A strip whose last frame fails stays lit, as a retained one does. */
	if (strip->failing || get_number(rig_sim(strip->rig, "fail"))) {
		unbind_one(strip);
		write_frame();
		bind_member(strip);
	} else {
		unbind_one(strip);
	}
}

static void rebind_group(void)
{
	if (!group_bound)
		return;

	unbind_one(NULL);
	write_frame();
	put(GROUP_DRIVER "/bind", "g");
	reopen_group();
}

static void suspend(void)
{
	if (!roll(3))
		suspend_devices();
}

/* At rest, all are dimmed by one factor, and not at all if the limit is not reached. */
static bool dimmed_alike(void)
{
	double wanted_ua = 0, factor = 1;

	check_wire();
	for_each_strip() {
		uint8_t *frame = rig_read(s->rig);

		for (unsigned int at = 0; at < s->rig->size; at++)
			wanted_ua += frame[at] * 20000 / 255.0;
		free(frame);
	}
	if (limit_ua && wanted_ua + idle_ua > limit_ua)
		factor = (limit_ua - idle_ua) / wanted_ua;

	for_each_strip() {
		uint8_t *frame = rig_read(s->rig);
		bool alike = true;
		double sum = 1;

		for (unsigned int at = 0; at < s->rig->size; at++)
			sum += frame[at];

		/* A strip's share is rounded down to whole steps, and then so is each channel. */
		for (unsigned int at = 0; at < s->rig->size; at++)
			alike &= fabs(model_value(s->rig->model, at / 3, at % 3) -
				      frame[at] * factor) <
				 (factor < 1 ? 1.1 + frame[at] / sum : 0.1);
		free(frame);
		if (!alike)
			return false;
	}

	return true;
}

static void check_at_rest(void)
{
	for_each_strip() {
		mend_bus(s);
		if (!s->bound)
			bind_member(s);
		put(rig_file(s->rig, "dither"), "0");
	}
	come_to_rest();
	RULE(EVENTUALLY(dimmed_alike()), "the members are not dimmed alike");

	for_each_strip()
		if (s->refreshed)
			RULE(EVENTUALLY(rig_step(s->rig) ||
					(s->switched && !strcmp(get(VDD "on"), "N"))),
			     "%s has power and is not refreshed", s->rig->label);
}

/* Writes pixels that no tag lies in, at the same time as everything else. */
static void *make_noise(void *unused)
{
	while (noisy) {
		char *path = str("/sys/class/ledstrip/%c/frame", 'a' + roll(MEMBERS));
		uint8_t pixel[3] = { roll(256), roll(256), roll(256) };

		try_write(path, pixel, 3, 3 * TAG_BITS);
		free(path);
		usleep(roll(on_host_clock() ? 3000 : 20000));
	}

	return NULL;
}

static void load(void)
{
	char *nodes = "vdd: vdd { compatible = \"ledstrip,supply-sim\"; };";

	for_each_strip() {
		int i = s - strips, pixels = 8 + roll(32);
		char *own = str("label = \"%c\"; chain-length = <%d>; pixel-leds = <0>;", 'a' + i,
				pixels);

		s->chip = roll(2) ? "ws2812b" : "apa102";
		s->switched = roll(2);
		s->refreshed = roll(2);
		s->retained = !roll(3);
		s->bound = true;
		if (!strcmp(s->chip, "apa102"))
			own = str("%s spi-max-frequency = <%u>;", own, 100000 << roll(4));
		own = str("%s %s %s %s", own, s->retained ? "retain-state-shutdown;" : "",
			  s->switched ? "vdd-supply = <&vdd>; power-off-delay-ms = <30>;" : "",
			  s->refreshed ? "refresh-interval-ms = <70>;" : "");
		nodes = str("%s %s", nodes, strip_node(i, "", s->chip, own));
		idle_ua += 1000 * pixels;
	}

	limit_is_fixed = roll(2);
	limit_ua = limit_is_fixed ? idle_ua + 400000 + roll(1200000) : 0;
	tree_load(str("g { compatible = \"led-strip-group\"; strips = <%s>; %s }; %s",
		      "&strip0 &strip1 &strip2",
		      limit_ua ? str("strip-max-microamp = <%ld>;", limit_ua) : "", nodes));
	group = rig_attach("g", 0, NULL);
	group_bound = true;

	for_each_strip() {
		s->rig = rig_attach(str("%c", 'a' + (int)(s - strips)), s - strips, s->chip);
		rig_settle(s->rig);
		put(rig_sim(s->rig, "cut"), "100000");
		meter_attach(s->rig);
		s->meter = s->rig->observe;
		s->rig->observe = observe;
	}
	last_on_ns = get_number(VDD "on_ns");
	last_off_ns = get_number(VDD "off_ns");
}

static void run_steps(unsigned int count)
{
	static const struct {
		void (*run)(void);
		const char *name;
	} steps[] = {
		{ write_frame, "write" }, { write_frame, "write" }, { write_led, "led" },
		{ stream_tagged, "stream" }, { stream_tagged, "stream" }, { go_dark, "dark" },
		{ set_dither, "dither" }, { set_limit, "limit" }, { fail_bus, "fail" },
		{ rebind_member, "member" }, { rebind_group, "group" }, { suspend, "suspend" },
	};

	for (unsigned int n = 0; n < count && !broken_rules; n++) {
		unsigned int i = roll(ARRAY_SIZE(steps));

		history = str("%s %s", history, steps[i].name);
		steps[i].run();
		sleep_ms(roll(2) * roll(15));
		check_wire();
	}
}

static void describe(void)
{
	printf("# the limit is %ld uA, and the steps were:%s\n", limit_ua, history);
	for_each_strip()
		printf("# %s: %u %s%s%s hold %ld uA, and the driver says %s\n", s->rig->label,
		       s->rig->pixels, s->chip, s->switched ? ", switched," : "",
		       s->retained ? ", retained," : "", meter_held_ua(s->rig),
		       get(rig_file(s->rig, "current_ua")));
}

static void give_up(int signal)
{
	printf("# the last of these steps hangs:%s\n", history);
	exit(1);
}

static bool run_round(unsigned int seed)
{
	pthread_t noise;

	signal(SIGALRM, give_up);
	alarm(ROUND_SECONDS);
	roll_seed(seed);
	load();
	run_steps(STEPS / 2);
	check_at_rest();

	noisy = true;
	pthread_create(&noise, NULL, make_noise, NULL);
	run_steps(STEPS / 2);
	noisy = false;
	pthread_join(noise, NULL);
	check_at_rest();
	if (broken_rules)
		describe();

	return !broken_rules;
}

TEST(the_rules_hold_under_random_operations)
{
	unsigned int first = setting("LEDSTRIP_SEED", on_host_clock() ? 100 : 1);
	unsigned int rounds = setting("LEDSTRIP_ROUNDS", checkers_stall_the_cpu() ? 2 : 6);

	/* Each round has a process of its own, and so a fresh meter. */
	for (unsigned int seed = first; seed < first + rounds; seed++) {
		int status;

		fflush(stdout);
		if (!fork())
			exit(!run_round(seed));
		wait(&status);
		EXPECT_EQ(0, status)
			printf("# with seed %u\n", seed);
	}
}

TEST_HARNESS_MAIN
