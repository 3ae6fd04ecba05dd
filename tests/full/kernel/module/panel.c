// SPDX-License-Identifier: MIT
/*
 * A gpiochip with the chips of wires.h on its lines, for the tests under qemu.
 *
 * In debugfs, the folder panel has:
 *   violations    the rules that were broken since it was last read
 *   paced         1 holds CLK to the TM1638's rate, since spi-gpio makes no pauses of its own
 *   CHIP/state    the chip as JSON
 *   CHIP/plugged  0 unplugs the chip
 *   CHIP/no_ack   1 makes a TM1650 take its bytes without acknowledging them
 *   CHIP/keysN    the keys that are held, as keys[N] of struct model_state
 */
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/seq_file.h>

#include "wires.h"

#define PACED_PULSE_NS 500
#define PACED_READ_NS 1200

static DEFINE_SPINLOCK(lock);
static struct dentry *folder;
static bool paced;

static int drive(unsigned line, enum drive level)
{
	if (paced && line == CLK)
		ndelay(PACED_PULSE_NS);
	spin_lock(&lock);
	wires_drive(line, level);
	spin_unlock(&lock);
	return 0;
}

static int line_input(struct gpio_chip *gpio, unsigned line)
{
	return drive(line, RELEASED);
}

static int line_output(struct gpio_chip *gpio, unsigned line, int value)
{
	return drive(line, value ? HIGH : LOW);
}

static void line_set(struct gpio_chip *gpio, unsigned line, int value)
{
	if (wires_drive_of(line) != RELEASED)
		line_output(gpio, line, value);
}

static int line_get(struct gpio_chip *gpio, unsigned line)
{
	bool high;

	if (paced && line == DIO)
		ndelay(PACED_READ_NS);
	spin_lock(&lock);
	high = wires_read(line);
	spin_unlock(&lock);
	return high;
}

static struct gpio_chip gpio = {
	.label = GPIOCHIP_LABEL,
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = LINES,
	.names = (const char *const[]){ "CLK", "DIO", "STB", "LOAD", "SCL1", "SDA1", "SCL2",
					"SDA2" },
	.direction_input = line_input,
	.direction_output = line_output,
	.set = line_set,
	.get = line_get,
};

static int state_show(struct seq_file *file, void *unused)
{
	const struct chip *chip = file->private;
	const struct model_state *state = &chip->model.state;

	spin_lock(&lock);
	seq_printf(file, "{\"ram\": \"%*phN\", \"on\": %u, \"control\": %u, \"changes\": %u}\n",
		   state->ram_size, state->ram, state->on, state->control, state->changes);
	spin_unlock(&lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

static int violations_show(struct seq_file *file, void *unused)
{
	spin_lock(&lock);
	for (struct chip *chip = chips; chip < chips + CHIPS; chip++) {
		struct model_state *state = &chip->model.state;

		for (unsigned i = 0; i < state->violation_count && i < MODEL_VIOLATIONS_MAX; i++)
			seq_printf(file, "%s: %s (%lld)\n", chip->name, state->violations[i].rule,
				   state->violations[i].value);
		state->violation_count = 0;
	}
	spin_unlock(&lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(violations);

static int plugged_set(void *chip, u64 value)
{
	spin_lock(&lock);
	wires_plug(chip, value);
	spin_unlock(&lock);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(plugged_fops, NULL, plugged_set, "%llu\n");

static void publish_chip(struct chip *chip)
{
	struct dentry *files = debugfs_create_dir(chip->name, folder);

	debugfs_create_file("state", 0400, files, chip, &state_fops);
	debugfs_create_file_unsafe("plugged", 0200, files, chip, &plugged_fops);
	debugfs_create_bool("no_ack", 0600, files, &chip->model.state.never_acknowledges);
	for (unsigned line = 0; line < MODEL_K_LINES; line++) {
		char name[8];

		snprintf(name, sizeof(name), "keys%u", line);
		debugfs_create_u16(name, 0600, files, &chip->model.state.keys[line]);
	}
}

static int __init panel_init(void)
{
	int error;

	wires_init();
	error = gpiochip_add_data(&gpio, NULL);
	if (error)
		return error;
	folder = debugfs_create_dir("panel", NULL);
	debugfs_create_file("violations", 0400, folder, NULL, &violations_fops);
	debugfs_create_bool("paced", 0600, folder, &paced);
	for (struct chip *chip = chips; chip < chips + CHIPS; chip++)
		publish_chip(chip);
	return 0;
}
module_init(panel_init);

static void __exit panel_exit(void)
{
	debugfs_remove(folder);
	gpiochip_remove(&gpio);
}
module_exit(panel_exit);

MODULE_DESCRIPTION("A gpiochip with models of LED driver chips on its lines");
MODULE_LICENSE("Dual MIT/GPL");
