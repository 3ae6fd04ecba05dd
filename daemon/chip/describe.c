/* SPDX-License-Identifier: MIT */
#include "chip/describe.h"

#include "chip/keys.h"

static void put_bytes(FILE *out, const char *before, const uint8_t *bytes, unsigned size)
{
	for (unsigned i = 0; i < size; i++)
		fprintf(out, "%s%02x", i ? " " : before, bytes[i]);
}

static void put_mode(FILE *out, const struct chip_mode *mode)
{
	fprintf(out, "mode %u grids x %d segments", mode->grids, __builtin_popcount(mode->segs));
}

static void put_power(FILE *out, const struct chip *chip, bool on, unsigned level)
{
	fputs(on ? "on" : "off", out);
	if (on && level)
		fprintf(out, ", level %u of %u", level, chip->levels);
}

static void put_control(FILE *out, const struct chip *chip, const struct instruction *control)
{
	fputs("display ", out);
	put_power(out, chip, control->on, control->level);
	if (control->segment_current)
		fprintf(out, ", current %u/8", control->segment_current);
	if (control->mode) {
		fputs(", ", out);
		put_mode(out, control->mode);
	}
}

static void put_data(FILE *out, const struct chip *chip, const struct instruction *data)
{
	unsigned first = data->address / chip->grid_size + 1;
	unsigned last = (data->address + data->size - 1) / chip->grid_size + 1;

	fprintf(out, "write %u byte%s at 0x%02x (G%u", data->size, data->size == 1 ? "" : "s",
		data->address, first);
	if (last != first)
		fprintf(out, "-G%u", last);
	fputc(')', out);
}

static void put_keys(FILE *out, const struct chip *chip, const uint8_t *bytes)
{
	uint64_t held;

	fputs("read keys:", out);
	if (keys_decode(chip, bytes, &held) < 0) {
		fputs(" no answer", out);
		return;
	}
	if (!held)
		fputs(" none", out);
	for (unsigned key = 0; key < KEYS_MAX; key++)
		if (held & KEY_BIT(key))
			fprintf(out, " %s", key_label(chip, key).text);
}

void describe_transaction(FILE *out, const struct chip *chip, const struct transaction *transaction)
{
	struct instruction instruction = chip->protocol->decode(chip, transaction);

	put_bytes(out, "", transaction->out, transaction->out_size);
	put_bytes(out, " -> ", transaction->in, transaction->in_size);
	fputs(": ", out);

	switch (instruction.op) {
	case OP_SETUP:
		fputs(instruction.setup->meaning, out);
		break;
	case OP_LEVEL:
		fprintf(out, "level %u of %u", instruction.level, chip->levels);
		break;
	case OP_MODE:
		put_mode(out, instruction.mode);
		break;
	case OP_WRITE_MODE:
		fputs("write mode, auto-increment", out);
		break;
	case OP_DATA:
		put_data(out, chip, &instruction);
		break;
	case OP_CONTROL:
		put_control(out, chip, &instruction);
		break;
	case OP_READ_KEYS:
		put_keys(out, chip, transaction->in);
		break;
	}
}

void describe_frame(FILE *out, const struct chip *chip, const struct frame *frame)
{
	for (unsigned i = 0; i < frame->mode->grids; i++)
		fprintf(out, "%sG%u=%02x", i ? " " : "", i + 1, frame->picture.grid[i]);
	fputs(", ", out);
	put_power(out, chip, frame->on, frame->level);
}
