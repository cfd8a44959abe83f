// SPDX-License-Identifier: GPL-2.0-only
/* The options that describe a matrix. */
#include "lib/store.h"
#include "matrix.h"

/* Takes one of MATRIX_OPTIONS. */
void matrix_option(struct layout *layout, const struct args *args, int code)
{
	const char *form = NULL;

	if (code == MATRIX_SERPENTINE)
		layout->serpentine = true;
	else if (code == MATRIX_COLUMNS)
		layout->columns = true;
	else if (code == MATRIX_SIZE && !layout_parse_size(optarg, &layout->matrix))
		form = LAYOUT_SIZE_FORM;
	else if (code == MATRIX_TILES && !layout_parse_size(optarg, &layout->tiles))
		form = LAYOUT_TILES_FORM;
	else if (code == MATRIX_START && !layout_parse_corner(optarg, &layout->start))
		form = LAYOUT_CORNER_FORM;

	if (form)
		args_fail(args, "--%s takes %s, not '%s'", args->option, form, optarg);
}

/* Returns the name of an option that was given, other than --matrix, or NULL. */
static const char *wiring_option(const struct layout *layout)
{
	if (layout->serpentine)
		return "serpentine";
	if (layout->columns)
		return "columns";
	if (layout->start)
		return "start";
	return layout->tiles.across ? "tiles" : NULL;
}

/* The options that were given override what is saved. A bad file is reported and ignored. */
static void add_saved(struct layout *layout, const struct strip *strip)
{
	struct settings settings;
	struct layout saved;

	store_load(strip->name, &settings);
	saved = settings_layout(&settings);
	layout->matrix = saved.matrix;
	layout->serpentine |= saved.serpentine;
	layout->columns |= saved.columns;
	layout->start = layout->start ?: saved.start;
	if (!layout->tiles.across)
		layout->tiles = saved.tiles;
}

/*
 * Call after the options. Unless --matrix was one, the strip's saved layout
 * applies. A zone has none, and a @strip with an empty name stands for a file.
 */
void matrix_finish(struct layout *layout, const struct args *args, const struct strip *strip)
{
	const char *option = wiring_option(layout), *problem;
	bool saved = !layout->matrix.across && *strip->name && !strip_is_zone(strip);

	if (saved)
		add_saved(layout, strip);
	if (option && !layout->matrix.across)
		args_fail(args, "--%s needs --matrix WxH, to know where the rows turn", option);

	problem = layout_problem(layout, strip->pixels, *strip->name ? strip->name : "the output");
	if (problem && (option || !saved))
		args_fail(args, "%s", problem);
	if (problem) {
		warnx("the saved layout is not used: %s", problem);
		*layout = (struct layout){};
	}
}
