/* SPDX-License-Identifier: MIT */
#include "chip/model.h"

#include <assert.h>
#include <string.h>

#include "chip/keys.h"

#define RUBBISH 0xa5

void model_init(struct model *model, const struct chip *chip)
{
	*model = (struct model){
		.chip = chip,
		.mode = &chip->modes[chip->mode_count - 1],
		.level = 1,
	};
	memset(model->ram, RUBBISH, sizeof(model->ram));
}

static void set_mode(struct model *model, const struct chip_mode *mode)
{
	if (mode == model->mode)
		return;
	model->mode = mode;
	model->on = false;
	model->scan_stopped = model->chip->scan_quirk == SCANS_ONCE_LIT;
}

static void set_control(struct model *model, const struct instruction *control)
{
	if (control->mode)
		model->mode = control->mode;
	if (control->level)
		model->level = control->level;
	model->on = control->on;
	if (model->on)
		model->scan_stopped = false;
}

static bool is_scanning(const struct model *model)
{
	return model->chip->scan_quirk == SCANS_WHILE_LIT ? model->on : !model->scan_stopped;
}

void model_transfer(struct model *model, struct transaction *transaction)
{
	const struct chip *chip = model->chip;
	struct instruction in = chip->protocol->decode(chip, transaction);

	switch (in.op) {
	case OP_SETUP:
		break;
	case OP_LEVEL:
		model->level = in.level;
		break;
	case OP_MODE:
		set_mode(model, in.mode);
		break;
	case OP_WRITE_MODE:
		model->in_read_mode = false;
		break;
	case OP_DATA:
		assert(in.address + in.size <= chip->ram_size);
		if (!model->in_read_mode)
			memcpy(model->ram + in.address, in.data, in.size);
		break;
	case OP_CONTROL:
		set_control(model, &in);
		break;
	case OP_READ_KEYS:
		model->in_read_mode = chip->protocol->has_write_mode;
		keys_encode(chip, is_scanning(model) ? model->held : 0, transaction->in);
		break;
	}
}

struct frame model_frame(const struct model *model)
{
	return (struct frame){
		.picture = chip_picture_from_ram(model->chip, model->mode, model->ram),
		.mode = model->mode,
		.level = model->level,
		.on = model->on,
	};
}
