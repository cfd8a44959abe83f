// SPDX-License-Identifier: GPL-2.0-only
/* What the effects look like. They keep no state, so a frame depends only on its time. */
#include "effect.h"
#include "event.h"

#define TAIL_PIXELS	8

/* The shares of the strip that a wipe's soft edge takes, and of a cycle that a twinkle takes. */
#define WIPE_EDGE	0.08
#define TWINKLE_LENGTH	0.4

/* The number of whole cycles so far, and how much of the next has passed, from 0 up to 1. */
struct moment {
	int64_t cycle;
	double phase;
};

static struct color dim(const struct color *color, double level)
{
	struct color dimmed;

	for (size_t i = 0; i < ARRAY_SIZE(dimmed.value); i++)
		dimmed.value[i] = color->value[i] * level + 0.5;
	return dimmed;
}

static double clamp(double level)
{
	return MAX(0, MIN(level, 1));
}

/* Goes from 0 to 1 as @ramp does, but starts and ends slowly. */
static double ease(double ramp)
{
	return ramp * ramp * (3 - 2 * ramp);
}

/* Returns a number from 0 up to 1 that looks random, but is the same for the same arguments. */
static double random_at(uint32_t x, uint32_t y)
{
	uint32_t bits = x * 0x9e3779b1 + y * 0x7f4a7c15 + 1;

	for (int i = 0; i < 3; i++)
		bits = (bits ^ bits >> 15) * 0x2c1b3c6d;
	return bits / 4294967296.0;
}

/* Random numbers at whole @x and @y, joined smoothly. Neither may be negative. */
static double noise(double x, double y)
{
	int64_t left = x, top = y;
	double across = ease(x - left), down = ease(y - top), sum = 0;

	for (int row = 0; row < 2; row++)
		sum += (random_at(left, top + row) * (1 - across) +
			random_at(left + 1, top + row) * across) * (row ? down : 1 - down);
	return sum;
}

/* Each primary fades into the next, so every hue draws the same current. */
static void draw_rainbow(struct picture *picture, const struct color *color,
			 const struct moment *now)
{
	const unsigned int hues = 3 * 255;

	(void)color;
	for (size_t i = 0; i < picture->pixels; i++) {
		unsigned int hue = (1 - now->phase + (double)i / picture->pixels) * hues;
		unsigned int primary = hue % hues / 255;
		uint8_t *pixel = picture_pixel(picture, i);

		pixel[primary] = 255 - hue % 255;
		pixel[(primary + 1) % 3] = hue % 255;
	}
}

static void draw_chase(struct picture *picture, const struct color *color, const struct moment *now)
{
	size_t tail = MIN(TAIL_PIXELS, (picture->pixels + 1) / 2);
	size_t head = now->phase * picture->pixels;

	for (size_t i = 0; i < tail; i++) {
		double level = 1 - (double)i / tail;
		struct color dimmed = dim(color, level * level);

		picture_fill(picture, (head + picture->pixels - i) % picture->pixels, 1,
			     dimmed.value);
	}
}

/* Here and below, the level is squared because the eye is not linear. */
static void draw_breathe(struct picture *picture, const struct color *color,
			 const struct moment *now)
{
	double level = ease(2 * MIN(now->phase, 1 - now->phase));
	struct color dimmed = dim(color, level * level);

	picture_fill(picture, 0, picture->pixels, dimmed.value);
}

static void draw_wipe(struct picture *picture, const struct color *color, const struct moment *now)
{
	double edge = MAX(1, picture->pixels * WIPE_EDGE);
	double front = (now->cycle + now->phase) * (picture->pixels - 1 + edge);

	for (size_t i = 0; i < picture->pixels && i < front; i++) {
		double level = clamp((front - i) / edge);
		uint8_t *pixel = picture_pixel(picture, i);

		for (unsigned int j = 0; j < picture->format; j++)
			pixel[j] += (color->value[j] - pixel[j]) * level * level + 0.5;
	}
}

/*
 * Every pixel lights once a cycle, at a random time and to a random level, and fades
 * more slowly than it rose. The pixels' cycles are staggered, so that no beat shows.
 */
static void draw_twinkle(struct picture *picture, const struct color *color,
			 const struct moment *now)
{
	for (size_t i = 0; i < picture->pixels; i++) {
		double time = now->cycle + now->phase + 1 + random_at(i, 0);
		int64_t cycle = time;
		double start = random_at(i, 2 * cycle) * (1 - TWINKLE_LENGTH);
		double peak = 0.6 + 0.4 * random_at(i, 2 * cycle + 1);
		double age = (time - cycle - start) / TWINKLE_LENGTH;
		double level = peak * clamp(MIN(age / 0.2, (1 - age) / 0.8));
		struct color dimmed = dim(color, level * level);

		picture_fill(picture, i, 1, dimmed.value);
	}
}

/*
 * Patches of heat rise along the strip, one length in a cycle, and cool on the way.
 * Smaller and faster ones make it flicker. A few pixels show only the foot of the
 * fire, and so look like a candle.
 */
static void draw_fire(struct picture *picture, const struct color *color, const struct moment *now)
{
	double time = now->cycle + now->phase, length = picture->pixels + 4;

	(void)color;
	for (size_t i = 0; i < picture->pixels; i++) {
		double height = i / length, rise = time + 1 - height;
		double flames = 0.55 * noise(4 * rise, 1.5 * time) +
				0.3 * noise(11 * (rise + time / 3), 4 * time) +
				0.15 * noise(i / 3.0, 14 * time);
		double heat = clamp(0.45 + flames * (0.7 + 0.6 * height) - 1.15 * height);
		double red = clamp(heat / 0.6), yellow = clamp((heat - 0.15) / 0.85);
		double white = clamp((heat - 0.75) / 0.25);
		uint8_t *pixel = picture_pixel(picture, i);

		pixel[0] = 255 * red * red + 0.5;
		pixel[1] = 150 * yellow * yellow + 0.5;
		pixel[2] = 16 * white * white + 0.5;
	}
}

const struct effect rainbow_effect = {
	"rainbow", 5 * NS_PER_S, draw_rainbow, .moves = true
};

const struct effect chase_effect = {
	"chase", 3 * NS_PER_S, draw_chase, .takes_color = true, .moves = true
};

const struct effect breathe_effect = {
	"breathe", 4 * NS_PER_S, draw_breathe, .takes_color = true
};

const struct effect wipe_effect = {
	"wipe", 2 * NS_PER_S, draw_wipe, .takes_color = true, .moves = true, .ends = true
};

const struct effect twinkle_effect = {
	"twinkle", 4 * NS_PER_S, draw_twinkle, .takes_color = true
};

const struct effect fire_effect = {
	"fire", 2 * NS_PER_S, draw_fire, .moves = true
};

const struct effect *const effects[] = {
	&rainbow_effect, &chase_effect, &breathe_effect, &wipe_effect, &twinkle_effect,
	&fire_effect, NULL
};

void effect_draw(const struct effect *effect, struct picture *picture, const struct color *color,
		 int64_t elapsed_ns, int64_t period_ns)
{
	picture_clear(picture);
	effect_draw_over(effect, picture, color, elapsed_ns, period_ns);
}

/* An effect that ends covers what is in @picture bit by bit. The others need it cleared. */
void effect_draw_over(const struct effect *effect, struct picture *picture,
		      const struct color *color, int64_t elapsed_ns, int64_t period_ns)
{
	struct moment now = {
		.cycle = elapsed_ns / period_ns,
		.phase = (double)(elapsed_ns % period_ns) / period_ns,
	};

	effect->draw(picture, color, &now);
}
