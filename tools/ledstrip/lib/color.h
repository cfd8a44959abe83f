/* SPDX-License-Identifier: GPL-2.0-only */
/* Colours as people type them. */
#ifndef LEDSTRIP_COLOR_H
#define LEDSTRIP_COLOR_H

#include "picture.h"

#define COLOR_FORMS "red, sky blue, 2700K, '#FF8000', ff8000, '#f80' or 255,128,0"

#define COLOR_MIN_KELVIN	1000
#define COLOR_MAX_KELVIN	15000

/* The one name that stands for a temperature, on a strip with two whites. */
#define COLOR_WARM_WHITE	"warmwhite"

struct color {
	uint8_t value[FORMAT_MAX];
	uint16_t kelvin;	/* The temperature that it stands for, or 0; see white_fit(). */
};

const char *skip_spaces(const char *text);
unsigned int color_parse(const char *text, struct color *color);
void color_print_names(void);

struct color color_of_temperature(unsigned int kelvin);
void color_black_body(unsigned int kelvin, double *light);
double color_light(uint8_t intensity, double gamma);
uint8_t color_intensity(double light, double gamma);

#endif
