/* SPDX-License-Identifier: MIT */
#include "config/openvfd/import.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "config/config.h"
#include "config/openvfd/display.h"

#define FLAGS_NO_PIN 0xff

/* The label of the gpiochip that a pin is on. */
static const char *find_bank(const struct vfd_file *file, enum vfd_key pin, struct error *err)
{
	static const char *const banks[] = { "periphs-banks", "aobus-banks", "gpio0",
					     "gpio1",	      "gpio2",	     "gpio3" };
	const unsigned *values = vfd_file_get(file, pin, err);

	if (!values)
		return NULL;
	if (values[2] == FLAGS_NO_PIN)
		vfd_file_blame(file, pin, err,
			       "says that there is no such pin, but the chip needs it");
	else if (*file->gpiochip)
		return file->gpiochip;
	else if (values[0] >= ARRAY_SIZE(banks))
		vfd_file_blame(file, pin, err, "has the unknown bank %u", values[0]);
	else
		return banks[values[0]];
	return NULL;
}

static int print_pins(FILE *out, const struct vfd_file *file, const struct vfd_display *display,
		      struct error *err)
{
	static const char *const keys[] = {
		[VFD_CLK] = "clk", [VFD_DAT] = "dio", [VFD_STB] = "stb"
	};
	enum vfd_key last = display->has_strobe ? VFD_STB : VFD_DAT;
	const char *first_bank = find_bank(file, VFD_CLK, err);

	if (!first_bank)
		return -1;
	fprintf(out,
		"\n; Labels and offsets can differ between kernels: compare with gpiodetect.\n");
	if (strcmp(first_bank, "periphs-banks") == 0 && file->lists[VFD_CLK].values[1] == 65)
		fprintf(out,
			"; If it shows 85 lines here, as a mainline kernel does, take 1 from each\n"
			"; offset on this chip first: 65 is then another device's pin.\n");
	fprintf(out, "gpiochip = %s\n", first_bank);
	for (enum vfd_key pin = VFD_CLK; pin <= last; pin++) {
		const char *bank = find_bank(file, pin, err);

		if (!bank)
			return -1;
		fprintf(out, "%s = %s%s%u\n", keys[pin], bank == first_bank ? "" : bank,
			bank == first_bank ? "" : ":", file->lists[pin].values[1]);
	}
	fprintf(out, "clock_khz = %u\n", display->clock_khz);
	if (!display->has_strobe)
		fprintf(out, "ack = no\n");
	return 0;
}

/* Ends the line with the LEDs, joining runs into ranges. */
static void print_leds(FILE *out, const struct led *leds, unsigned count)
{
	for (unsigned i = 0, run; i < count; i += run) {
		struct led first = leds[i];
		bool down_grids = i + 1 < count && leds[i + 1].seg == first.seg;

		run = 1;
		while (i + run < count &&
		       leds[i + run].grid == first.grid + (down_grids ? run : 0) &&
		       leds[i + run].seg == first.seg + (down_grids ? 0 : run))
			run++;

		fprintf(out, " G%u", first.grid);
		if (run > 1 && down_grids)
			fprintf(out, "-%u", first.grid + run - 1);
		fprintf(out, ".S%u", first.seg);
		if (run > 1 && !down_grids)
			fprintf(out, "-%u", first.seg + run - 1);
	}
	fputc('\n', out);
}

static void print_group(FILE *out, const char *family, const char *name,
			const struct picture *picture)
{
	struct led leds[GRIDS_MAX * SEGS_MAX];
	unsigned count = 0;

	for (unsigned i = 0; i < ARRAY_SIZE(leds); i++) {
		struct led led = { .grid = i / SEGS_MAX + 1, .seg = i % SEGS_MAX + 1 };

		if (picture_has(picture, led))
			leds[count++] = led;
	}
	if (!count)
		return;
	fprintf(out, "%s.%s =", family, name);
	print_leds(out, leds, count);
}

static int print_panel(FILE *out, const struct vfd_file *file, const struct vfd_display *display,
		       struct error *err)
{
	fprintf(out,
		"; Imported from an OpenVFD vfd.conf. Unload the openvfd module before use.\n");
	fprintf(out, "[panel front]\n");
	if (display->shifted)
		fprintf(out,
			"; The file names an FD650, but uses a grid that only its relatives have.\n"
			"; If the digits are one place off, or the colon stays dark, make the "
			"last\n"
			"; value of vfd_display_type 6 (FD6551) or 5 (FD655), and import it "
			"again.\n");
	fprintf(out, "chip = %s\n", display->chip);
	if (print_pins(out, file, display, err) < 0)
		return -1;

	fputc('\n', out);
	for (unsigned i = 0; i < VFD_DIGITS; i++) {
		fprintf(out, "digit.%u =", i + 1);
		print_leds(out, display->digits[i], ARRAY_SIZE(display->digits[i]));
	}
	print_group(out, "colon", "2", &display->icons[VFD_COLON]);
	for (unsigned i = 0; i < VFD_ICONS; i++)
		if (display->icon_names[i])
			print_group(out, "icon", display->icon_names[i], &display->icons[i]);
	return 0;
}

static void keep_first_cause(void *context, const char *problem)
{
	char **cause = context;
	const char *after_place = strstr(problem, ": ");

	if (!*cause)
		*cause = xstrdup(after_place ? after_place + 2 : problem);
}

/* Nothing is printed that --check would refuse. */
static int check_panel(const char *path, const char *text, size_t size, struct error *err)
{
	char *cause = NULL;
	struct config_request request = {
		.text = text, .text_size = size, .report = keep_first_cause, .context = &cause
	};

	config_free(config_load(&request));
	if (!cause)
		return 0;
	error_set(err, ERROR_INVALID_VALUE, NULL, "%s: the wiring that it describes cannot be: %s",
		  path, cause);
	free(cause);
	return -1;
}

int openvfd_import(const char *path, FILE *out, struct error *err)
{
	struct vfd_display display;
	struct vfd_file file;
	FILE *draft;
	char *text;
	size_t size;
	int result;

	if (vfd_file_read(&file, path, err) < 0 || vfd_display_work_out(&display, &file, err) < 0)
		return -1;

	draft = check_alloc(open_memstream(&text, &size));
	result = print_panel(draft, &file, &display, err);
	fclose(draft);
	if (result == 0)
		result = check_panel(path, check_alloc(text), size, err);
	if (result == 0)
		fputs(text, out);
	free(text);
	return result;
}
