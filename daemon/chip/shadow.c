/* SPDX-License-Identifier: MIT */
#include "chip/shadow.h"

#include <assert.h>
#include <string.h>

/* A set of parts has a bit for each byte of RAM, and these. */
#define PART_MODE (UINT32_C(1) << RAM_MAX)
#define PART_CONTROL (PART_MODE << 1)
#define PART_LEVEL (PART_MODE << 2)
#define PART_SETUP(index) (PART_MODE << (3 + (index)))
#define PARTS_RAM (PART_MODE - 1)

/* What the chip should hold. */
struct goal {
	struct instruction control;
	const uint8_t *ram;
};

static uint32_t all_parts(const struct chip *chip)
{
	const struct protocol *protocol = chip->protocol;
	uint32_t parts = ((UINT32_C(1) << chip->ram_size) - 1) | PART_CONTROL |
			 (protocol->has_mode ? PART_MODE : 0) |
			 (protocol->has_level ? PART_LEVEL : 0);

	for (unsigned i = 0; protocol->setup && protocol->setup[i].size; i++)
		parts |= PART_SETUP(i);
	return parts;
}

void shadow_init(struct shadow *shadow, const struct chip *chip, struct burst_cost cost,
		 unsigned segment_current, const struct frame *first)
{
	*shadow = (struct shadow){ .chip = chip, .cost = cost, .segment_current = segment_current };
	shadow_want_frame(shadow, first);
	shadow_forget(shadow);
}

void shadow_forget(struct shadow *shadow)
{
	shadow->unknown = all_parts(shadow->chip);
	shadow->scrub_left = 0;
	shadow->in_write_mode = false;
}

void shadow_want_frame(struct shadow *shadow, const struct frame *frame)
{
	assert(frame->level >= 1 && frame->level <= shadow->chip->levels);
	shadow->wanted = *frame;
	chip_ram_from_picture(shadow->chip, frame->mode, &frame->picture, shadow->wanted_ram);
}

void shadow_want_keys(struct shadow *shadow, bool keys)
{
	shadow->keys_wanted = keys;
}

static bool must_light_to_scan(const struct shadow *shadow)
{
	enum scan_quirk quirk = shadow->chip->scan_quirk;

	return shadow->keys_wanted &&
	       (quirk == SCANS_WHILE_LIT || (quirk == SCANS_ONCE_LIT && shadow->scan_stopped));
}

/* Where only a lit display scans its keys, "off" is on with every LED dark. */
static struct goal goal_of(const struct shadow *shadow)
{
	static const uint8_t dark[RAM_MAX];
	const struct frame *frame = &shadow->wanted;
	bool feign_off = !frame->on && must_light_to_scan(shadow);

	return (struct goal){
		.control = { .op = OP_CONTROL,
			     .mode = frame->mode,
			     .on = frame->on || feign_off,
			     .level = frame->level,
			     .segment_current = shadow->segment_current },
		.ram = feign_off ? dark : shadow->wanted_ram,
	};
}

/* Compares the encoded bytes, since some chips have no level while off. */
static bool same_control(const struct chip *chip, const struct instruction *a,
			 const struct instruction *b)
{
	struct transaction x = chip->protocol->encode(chip, a), y = chip->protocol->encode(chip, b);

	return memcmp(x.out, y.out, x.out_size) == 0;
}

static uint32_t dirty_parts(const struct shadow *shadow, const struct goal *goal)
{
	const struct chip *chip = shadow->chip;
	uint32_t dirty = shadow->unknown;

	/* A change of mode switches the display off, and RAM is not promised to survive it. */
	if (chip->protocol->has_mode && goal->control.mode != shadow->control.mode)
		return all_parts(chip);

	for (unsigned i = 0; i < chip->ram_size; i++)
		if (goal->ram[i] != shadow->ram[i])
			dirty |= UINT32_C(1) << i;
	if (chip->protocol->has_level && goal->control.level != shadow->level)
		dirty |= PART_LEVEL;
	if (!(dirty & PART_CONTROL) && !same_control(chip, &goal->control, &shadow->control))
		dirty |= PART_CONTROL;
	return dirty;
}

enum shadow_change shadow_change(const struct shadow *shadow)
{
	struct goal goal = goal_of(shadow);
	uint32_t dirty = dirty_parts(shadow, &goal);

	if (dirty & (PART_CONTROL | PART_LEVEL))
		return CHANGE_CONTROL;
	return dirty ? CHANGE_RAM : CHANGE_NONE;
}

static void add(struct step *step, const struct chip *chip, struct instruction instruction)
{
	step->transactions[step->count++] = chip->protocol->encode(chip, &instruction);
}

/* Adds one burst, and returns the parts that it covers. */
static uint32_t add_burst(struct shadow *shadow, struct step *step, const uint8_t *ram,
			  uint32_t dirty)
{
	const struct chip *chip = shadow->chip;
	struct burst burst = plan_burst(dirty, shadow->cost);

	if (!chip->protocol->increments)
		burst.size = 1;
	if (chip->protocol->has_write_mode && !shadow->in_write_mode)
		add(step, chip, (struct instruction){ .op = OP_WRITE_MODE });
	shadow->in_write_mode = true;

	add(step, chip,
	    (struct instruction){ .op = OP_DATA,
				  .address = burst.address,
				  .data = ram + burst.address,
				  .size = burst.size });
	memmove(shadow->ram + burst.address, ram + burst.address, burst.size);
	return ((UINT32_C(1) << burst.size) - 1) << burst.address;
}

static void add_setup(struct step *step, const struct setup_command *setup)
{
	step->transactions[step->count++] =
		transaction_write(setup->bytes[0], setup->bytes + 1, setup->size - 1);
	step->pause_us = setup->pause_us;
}

/* Adds the first of some parts, in the order of start-up, and returns what that covers. */
static uint32_t add_first(struct shadow *shadow, struct step *step, const struct goal *goal,
			  uint32_t parts)
{
	for (unsigned i = 0; i < SETUP_COMMANDS_MAX; i++) {
		if (parts & PART_SETUP(i)) {
			add_setup(step, &shadow->chip->protocol->setup[i]);
			return PART_SETUP(i);
		}
	}
	if (parts & PART_MODE) {
		add(step, shadow->chip,
		    (struct instruction){ .op = OP_MODE, .mode = goal->control.mode });
		shadow->control.mode = goal->control.mode;
		return PART_MODE;
	}
	if (parts & PARTS_RAM)
		return add_burst(shadow, step, goal->ram, parts & PARTS_RAM);
	if (parts & PART_LEVEL) {
		shadow->level = goal->control.level;
		add(step, shadow->chip,
		    (struct instruction){ .op = OP_LEVEL, .level = shadow->level });
		return PART_LEVEL;
	}

	add(step, shadow->chip, goal->control);
	shadow->control = goal->control;
	if (goal->control.on)
		shadow->scan_stopped = false;
	return PART_CONTROL;
}

struct step shadow_update(struct shadow *shadow)
{
	struct goal goal = goal_of(shadow);
	uint32_t dirty = dirty_parts(shadow, &goal);
	bool was_lit = !(shadow->unknown & PART_CONTROL) && shadow->control.on;
	struct step step = { 0 };
	uint32_t sent;

	assert(dirty);
	if (dirty & PART_MODE) {
		shadow->unknown = all_parts(shadow->chip);
		shadow->scan_stopped = true;
	}
	/* Control goes last, so that stale RAM is never lit, unless it puts the display out. */
	if (!shadow->unknown && shadow->control.on && !goal.control.on)
		dirty = PART_CONTROL;
	sent = add_first(shadow, &step, &goal, dirty);
	shadow->unknown &= ~sent;
	if (sent == PART_CONTROL && goal.control.on && !was_lit &&
	    shadow->chip->protocol->loads_while_lit)
		shadow->unknown = all_parts(shadow->chip) & PARTS_RAM;
	return step;
}

bool shadow_is_complete(const struct shadow *shadow)
{
	return !shadow->unknown;
}

/* A scrub repeats what was sent, not what is wanted, so it may fall between any two updates. */
struct step shadow_scrub(struct shadow *shadow)
{
	struct goal goal = { .control = shadow->control, .ram = shadow->ram };
	struct step step = { 0 };

	assert(shadow_is_complete(shadow));
	if (shadow->chip->protocol->has_level)
		goal.control.level = shadow->level;
	if (!shadow->scrub_left)
		shadow->scrub_left = all_parts(shadow->chip);
	/* Noise may have changed the write mode too. */
	if (shadow->scrub_left & 1)
		shadow->in_write_mode = false;

	shadow->scrub_left &= ~add_first(shadow, &step, &goal, shadow->scrub_left);
	/* After a power dip, the mode command just sent was a change, which stops the key scan. */
	if (!shadow->scrub_left && !goal.control.on)
		shadow->scan_stopped = true;
	return step;
}

struct step shadow_read_keys(struct shadow *shadow)
{
	struct step step = { 0 };

	add(&step, shadow->chip, (struct instruction){ .op = OP_READ_KEYS });
	shadow->in_write_mode = false;
	return step;
}
