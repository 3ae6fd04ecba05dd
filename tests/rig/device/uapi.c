/* SPDX-License-Identifier: MIT */

/* The kernel's GPIO character device, versions 1 and 2, refusing what the kernel refuses. */
#include "world.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define FLAG(name) GPIO_V2_LINE_FLAG_##name
#define DIRECTION_FLAGS (FLAG(INPUT) | FLAG(OUTPUT))
#define DRIVE_FLAGS (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIAS_FLAGS (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))

/* A configuration of either version, in the terms of version 2. */
struct settings {
	uint64_t flags[GPIO_V2_LINES_MAX];
	uint64_t values;
};

static const struct {
	uint32_t v2, v1_request, v1_info;
} flag_names[] = {
	{ FLAG(INPUT), GPIOHANDLE_REQUEST_INPUT, 0 },
	{ FLAG(OUTPUT), GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT },
	{ FLAG(ACTIVE_LOW), GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW },
	{ FLAG(OPEN_DRAIN), GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN },
	{ FLAG(OPEN_SOURCE), GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE },
	{ FLAG(BIAS_PULL_UP), GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP },
	{ FLAG(BIAS_PULL_DOWN), GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN },
	{ FLAG(BIAS_DISABLED), GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE },
};
#define FLAG_COUNT (sizeof(flag_names) / sizeof(flag_names[0]))

static bool several(uint64_t flags)
{
	return flags & (flags - 1);
}

/* These lines have no interrupts, so edge flags are refused too. */
static bool valid_flags(uint64_t flags)
{
	if (flags & ~(DIRECTION_FLAGS | DRIVE_FLAGS | BIAS_FLAGS | FLAG(ACTIVE_LOW)))
		return false;
	if (several(flags & DIRECTION_FLAGS) || several(flags & DRIVE_FLAGS) ||
	    several(flags & BIAS_FLAGS))
		return false;
	if (flags & DRIVE_FLAGS && !(flags & FLAG(OUTPUT)))
		return false;
	return !(flags & BIAS_FLAGS) || flags & DIRECTION_FLAGS;
}

static uint64_t pack(const uint8_t *values, unsigned count)
{
	uint64_t bits = 0;

	for (unsigned i = 0; i < count; i++)
		bits |= (uint64_t)(values[i] != 0) << i;
	return bits;
}

static bool parse_v1(struct settings *settings, unsigned count, uint32_t flags,
		     const uint8_t *values)
{
	uint64_t v2 = 0;

	for (unsigned i = 0; i < FLAG_COUNT; i++) {
		if (flags & flag_names[i].v1_request)
			v2 |= flag_names[i].v2;
		flags &= ~flag_names[i].v1_request;
	}
	for (unsigned i = 0; i < count; i++)
		settings->flags[i] = v2;
	settings->values = pack(values, count);
	return !flags && valid_flags(v2);
}

static const struct gpio_v2_line_attribute *find_attribute(const struct gpio_v2_line_config *config,
							   unsigned line, uint32_t id)
{
	for (unsigned i = 0; i < config->num_attrs; i++)
		if (config->attrs[i].attr.id == id && config->attrs[i].mask >> line & 1)
			return &config->attrs[i].attr;
	return NULL;
}

static bool parse_v2(struct settings *settings, unsigned count,
		     const struct gpio_v2_line_config *config)
{
	const struct gpio_v2_line_attribute *found;

	if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX)
		return false;
	settings->values = 0;
	for (unsigned i = 0; i < count; i++) {
		found = find_attribute(config, i, GPIO_V2_LINE_ATTR_ID_FLAGS);
		settings->flags[i] = found ? found->flags : config->flags;
		if (!valid_flags(settings->flags[i]))
			return false;
		found = find_attribute(config, i, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES);
		if (found)
			settings->values |= found->values & UINT64_C(1) << i;
	}
	return true;
}

static bool inverted(uint64_t flags)
{
	return flags & FLAG(ACTIVE_LOW);
}

static int configure(struct world *world, const struct handle *handle,
		     const struct settings *settings)
{
	int64_t now = now_ns();

	for (unsigned i = 0; i < handle->line_count; i++) {
		uint64_t flags = settings->flags[i];

		if (flags & DIRECTION_FLAGS)
			line_drive(world, handle->lines[i], flags,
				   (settings->values >> i & 1) != inverted(flags), now);
	}
	return 0;
}

static int set_values(struct world *world, const struct handle *handle, uint64_t mask,
		      uint64_t values)
{
	int64_t now = now_ns();

	for (unsigned i = 0; i < handle->line_count; i++)
		if (mask >> i & 1 && !(handle->lines[i]->flags & FLAG(OUTPUT)))
			return -EPERM;
	for (unsigned i = 0; i < handle->line_count; i++) {
		struct line *line = handle->lines[i];

		if (mask >> i & 1)
			line_drive(world, line, line->flags,
				   (values >> i & 1) != inverted(line->flags), now);
	}
	return 0;
}

static bool get_value(struct world *world, const struct line *line)
{
	return line_sample(world, line, now_ns()) != inverted(line->flags);
}

static int lines_ioctl(struct world *world, const struct handle *handle, unsigned long request,
		       void *argument)
{
	unsigned count = handle->line_count;
	uint64_t all = UINT64_MAX >> (64 - count);
	struct gpiohandle_data *v1 = argument;
	struct gpiohandle_config *v1_config = argument;
	struct gpio_v2_line_values *v2 = argument;
	struct settings settings;

	switch (request) {
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return set_values(world, handle, all, pack(v1->values, count));
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return v2->mask & all ? set_values(world, handle, v2->mask, v2->bits) : -EINVAL;
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		for (unsigned i = 0; i < count; i++)
			v1->values[i] = get_value(world, handle->lines[i]);
		return 0;
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		v2->bits = 0;
		for (unsigned i = 0; i < count; i++)
			if (v2->mask >> i & 1)
				v2->bits |= (uint64_t)get_value(world, handle->lines[i]) << i;
		return v2->mask & all ? 0 : -EINVAL;
	case GPIOHANDLE_SET_CONFIG_IOCTL:
		if (!parse_v1(&settings, count, v1_config->flags, v1_config->default_values))
			return -EINVAL;
		return configure(world, handle, &settings);
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		return parse_v2(&settings, count, argument) ? configure(world, handle, &settings)
							    : -EINVAL;
	default:
		return -EINVAL;
	}
}

static struct line *find_line(struct world *world, const struct handle *chip, uint32_t offset)
{
	const struct gpiochip *gpiochip = &world->gpiochips[chip->gpiochip];

	return offset < gpiochip->line_count ? &world->lines[gpiochip->first_line + offset] : NULL;
}

static int claim(struct line *line, const char *consumer)
{
	pid_t nobody = 0;

	if (!line)
		return -EINVAL;
	if (!atomic_compare_exchange_strong(&line->owner, &nobody, getpid()))
		return -EBUSY;
	snprintf(line->consumer, sizeof(line->consumer), "%.31s", *consumer ? consumer : "?");
	return 0;
}

static int request_lines(struct world *world, const struct handle *chip, const uint32_t *offsets,
			 unsigned count, const char *consumer, const struct settings *settings,
			 int *fd)
{
	struct handle request = { .gpiochip = chip->gpiochip, .generation = chip->generation };
	int result = 0;

	while (result == 0 && request.line_count < count) {
		struct line *line = find_line(world, chip, offsets[request.line_count]);

		result = claim(line, consumer);
		if (result == 0)
			request.lines[request.line_count++] = line;
	}
	if (result == 0)
		result = descriptor_new(&request);
	if (result < 0) {
		handle_close(world, &request);
		return result;
	}
	*fd = result;
	return configure(world, &request, settings);
}

static int describe_v2(const struct line *line, struct gpio_v2_line_info *info)
{
	if (!line)
		return -EINVAL;
	memcpy(info->name, line->name, sizeof(info->name));
	memcpy(info->consumer, line->consumer, sizeof(info->consumer));
	info->flags = (line->flags ? line->flags : FLAG(INPUT)) | (line->owner ? FLAG(USED) : 0);
	return 0;
}

static int describe_v1(const struct line *line, struct gpioline_info *info)
{
	if (!line)
		return -EINVAL;
	memcpy(info->name, line->name, sizeof(info->name));
	memcpy(info->consumer, line->consumer, sizeof(info->consumer));
	info->flags = line->owner ? GPIOLINE_FLAG_KERNEL : 0;
	for (unsigned i = 0; i < FLAG_COUNT; i++)
		if (line->flags & flag_names[i].v2)
			info->flags |= flag_names[i].v1_info;
	return 0;
}

static bool valid_count(uint32_t count)
{
	return count >= 1 && count <= GPIO_V2_LINES_MAX;
}

static int chip_ioctl(struct world *world, const struct handle *chip, unsigned long request,
		      void *argument)
{
	struct gpiochip_info *info = argument;
	struct gpioline_info *v1_info = argument;
	struct gpio_v2_line_info *v2_info = argument;
	struct gpiohandle_request *v1 = argument;
	struct gpio_v2_line_request *v2 = argument;
	struct settings settings;

	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		snprintf(info->name, sizeof(info->name), "gpiochip%u", chip->gpiochip);
		memcpy(info->label, world->gpiochips[chip->gpiochip].label, sizeof(info->label));
		info->lines = world->gpiochips[chip->gpiochip].line_count;
		return 0;
	case GPIO_GET_LINEINFO_IOCTL:
		return describe_v1(find_line(world, chip, v1_info->line_offset), v1_info);
	case GPIO_V2_GET_LINEINFO_IOCTL:
		return describe_v2(find_line(world, chip, v2_info->offset), v2_info);
	case GPIO_GET_LINEHANDLE_IOCTL:
		if (!valid_count(v1->lines) ||
		    !parse_v1(&settings, v1->lines, v1->flags, v1->default_values))
			return -EINVAL;
		return request_lines(world, chip, v1->lineoffsets, v1->lines, v1->consumer_label,
				     &settings, &v1->fd);
	case GPIO_V2_GET_LINE_IOCTL:
		if (!valid_count(v2->num_lines) || !parse_v2(&settings, v2->num_lines, &v2->config))
			return -EINVAL;
		return request_lines(world, chip, v2->offsets, v2->num_lines, v2->consumer,
				     &settings, &v2->fd);
	default:
		return -EINVAL;
	}
}

static void sleep_ns(int64_t duration)
{
	nanosleep(&(struct timespec){ duration / 1000000000, duration % 1000000000 }, NULL);
}

/* Counts an ioctl against its bus, and plays the faults that the test has ordered there. */
static int inject_faults(struct world *world, const struct line *line)
{
	struct bus_knobs *knobs = &world->buses[line->bus].knobs;
	uint64_t number;
	uint32_t every;

	if (!line->pin)
		return 0;
	number = knobs->ioctls++;
	every = knobs->delay_every;
	while (knobs->stalled)
		sleep_ns(1000000);
	if (every && number % every == 0)
		sleep_ns(knobs->delay_ns);
	return number >= knobs->fail_from && number < knobs->fail_until ? -EIO : 0;
}

static void set_bias(const struct world *world, const struct line *line, unsigned long request)
{
	int64_t time = line->pin ? world->buses[line->bus].knobs.bias_ns : 0;

	if (time &&
	    (request == GPIOHANDLE_SET_CONFIG_IOCTL || request == GPIO_V2_LINE_SET_CONFIG_IOCTL))
		for (int64_t end = now_ns() + time; now_ns() < end;)
			continue;
}

static bool removed(const struct world *world, const struct handle *handle)
{
	return handle->generation != world->gpiochips[handle->gpiochip].generation;
}

int handle_ioctl(struct world *world, struct handle *handle, unsigned long request, void *argument)
{
	int result;

	if (!handle->line_count)
		return removed(world, handle) ? -ENODEV
					      : chip_ioctl(world, handle, request, argument);

	result = removed(world, handle) ? -ENODEV : inject_faults(world, handle->lines[0]);
	if (result < 0) {
		line_disturb(world, handle->lines[0]);
		return result;
	}
	result = lines_ioctl(world, handle, request, argument);
	set_bias(world, handle->lines[0], request);
	return result;
}

void handle_open(struct world *world, struct handle *handle, unsigned gpiochip)
{
	pid_t self = getpid();

	*handle = (struct handle){ .gpiochip = gpiochip,
				   .generation = world->gpiochips[gpiochip].generation };
	/* The kernel would have freed the lines of a process that was killed. */
	for (unsigned i = 0; i < world->line_count; i++) {
		pid_t owner = world->lines[i].owner;

		if (owner > 0 && owner != self && kill(owner, 0) < 0 && errno == ESRCH) {
			line_disturb(world, &world->lines[i]);
			line_release(world, &world->lines[i]);
		}
	}
}

void handle_close(struct world *world, struct handle *handle)
{
	for (unsigned i = 0; i < handle->line_count; i++)
		if (!removed(world, handle) || handle->lines[i]->owner == 0)
			line_release(world, handle->lines[i]);
}
