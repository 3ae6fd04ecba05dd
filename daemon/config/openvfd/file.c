/* SPDX-License-Identifier: MIT */
#include "config/openvfd/file.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/parse.h"
#include "config/textfile.h"
#include "config/value.h"

static const struct {
	const char *name;
	unsigned least, most; /* values */
	long max;
} keys[VFD_KEYS] = {
	[VFD_DISPLAY_TYPE] = { "vfd_display_type", 4, 4, 0xff },
	[VFD_CHARS] = { "vfd_chars", 5, 7, 6 },
	[VFD_DOT_BITS] = { "vfd_dot_bits", 7, VFD_LIST_MAX, 6 },
	[VFD_CLK] = { "vfd_gpio_clk", 3, 3, 0xffff },
	[VFD_DAT] = { "vfd_gpio_dat", 3, 3, 0xffff },
	[VFD_STB] = { "vfd_gpio_stb", 3, 3, 0xffff },
};

static int read_list(struct vfd_list *list, enum vfd_key key, char *text, struct error *err)
{
	const char *name = keys[key].name;
	unsigned count = 0;

	for (char *word; (word = strsep(&text, ",")); count++) {
		long value;

		if (parse_long(name, trim_blanks(word), 0, keys[key].max, &value, err) < 0)
			return fail(err, err->code, NULL, "each value of %s", err->message);
		if (count < VFD_LIST_MAX)
			list->values[count] = value;
	}
	if (count < keys[key].least || count > keys[key].most)
		return fail(err, ERROR_INVALID_VALUE, NULL, "%s has %u values, and needs %u", name,
			    count, count < keys[key].least ? keys[key].least : keys[key].most);
	return 0;
}

/* The label goes into an INI file as it is, so it must be a plain word. */
static int read_gpiochip(struct vfd_file *file, const char *label, struct error *err)
{
	const char *end = label;

	while (isalnum((unsigned char)*end) || (*end && strchr("._-:@", *end)))
		end++;
	if (*end || strlen(label) >= sizeof(file->gpiochip))
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "vfd_gpio_chip_name must be a label such as 300b000.pinctrl");
	snprintf(file->gpiochip, sizeof(file->gpiochip), "%s", label);
	return 0;
}

/* As in a shell, the last assignment to a name is the one that counts. */
static int read_assignment(struct vfd_file *file, struct textfile *text, struct error *err)
{
	char *rest = text->line, *name = strsep(&rest, "=");
	enum vfd_key key = 0;
	struct value value;

	name = trim_blanks(name);
	if (strncmp(name, "export", 6) == 0)
		name = skip_blanks(name + 6);
	if (!rest || *find_blank(name))
		return fail(err, ERROR_INVALID_VALUE, NULL,
			    "expected name='values' or a comment, as in an OpenVFD vfd.conf");

	while (key < VFD_KEYS && strcasecmp(name, keys[key].name) != 0)
		key++;
	if (key == VFD_KEYS && (strcasecmp(name, "vfd_gpio_chip_name") != 0 || !*rest))
		return 0;
	if (value_unwrap(rest, &value, err) < 0)
		return -1;
	if (key == VFD_KEYS)
		return read_gpiochip(file, value.text, err);
	file->lists[key].line = text->number;
	return read_list(&file->lists[key], key, value.text, err);
}

int vfd_file_read(struct vfd_file *file, const char *path, struct error *err)
{
	struct textfile text;
	int result = 0;

	*file = (struct vfd_file){ .path = path };
	if (textfile_open(&text, path, err) < 0)
		return fail(err, err->code, NULL, "%s: %s", path, err->message);
	while (result == 0 && textfile_next(&text))
		if (!is_comment(text.line) && read_assignment(file, &text, err) < 0)
			result = fail(err, err->code, NULL, "%s:%u: %s", path, text.number,
				      err->message);
	textfile_close(&text);
	return result;
}

const unsigned *vfd_file_get(const struct vfd_file *file, enum vfd_key key, struct error *err)
{
	if (file->lists[key].line)
		return file->lists[key].values;
	error_set(err, ERROR_NOT_FOUND, NULL, "%s: %s is missing; is this an OpenVFD vfd.conf?",
		  file->path, keys[key].name);
	return NULL;
}

int vfd_file_blame(const struct vfd_file *file, enum vfd_key key, struct error *err,
		   const char *format, ...)
{
	char cause[256];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	return fail(err, ERROR_INVALID_VALUE, NULL, "%s:%u: %s %s", file->path,
		    file->lists[key].line, keys[key].name, cause);
}
