/* SPDX-License-Identifier: MIT */
#include "config-support.h"
#include "config/openvfd/import.h"

#define PINS "vfd_gpio_clk='0,5,0'\nvfd_gpio_dat='0,6,0'\nvfd_gpio_stb='1,7,0'\n"
#define BITS "0,1,2,3,4,5,6"
/* vfd_display_type is on line 6. */
#define VFD(chars, bits, type) \
	PINS "vfd_chars='" chars "'\nvfd_dot_bits='" bits "'\nvfd_display_type='" type "'\n"

static char printed[4096];
static struct error err;

static int import(const char *text)
{
	FILE *out = fmemopen(printed, sizeof(printed), "w");
	int result;

	printed[0] = '\0';
	scratch_write("vfd.conf", text);
	result = openvfd_import(scratch_path("vfd.conf"), out, &err);
	fclose(out);
	return result;
}

static const struct {
	const char *text, *part;
} imports[] = {
	{ "vfd_gpio_clk='0,65,0'\nvfd_gpio_dat='0,64,0'\nvfd_chars='0,4,3,2,1'\n"
	  "vfd_dot_bits='" BITS "'\nvfd_display_type='0,0,0,6'\n",
	  "take 1 from each" },
	{ VFD("4,0,1,2,3", BITS, "0,0,0,0"),
	  "gpiochip = periphs-banks\nclk = 5\ndio = 6\nstb = aobus-banks:7\nclock_khz = 100\n" },
	{ VFD("4,0,1,2,3", BITS, "0,0,0x40,6") "vfd_gpio_chip_name='300b000.pinctrl'\n",
	  "gpiochip = 300b000.pinctrl\nclk = 5\ndio = 6\nclock_khz = 20\n" },
	{ "\xef\xbb\xbf# A box\r\n" VFD(
		  "4,0,1,2,3", BITS,
		  "0,0,0,0") "functions='usb $(sd)'\r\n"
			     "  export VFD_GPIO_CLK=\"2, 0x1F, 0x10\"  # the last one counts",
	  "gpiochip = gpio0\nclk = 31\ndio = periphs-banks:6\n" },

	/* Transposed: slot s and bit b are grid b and bit 7 - s, but only on three wires. */
	{ VFD("4,0,1,2,3", BITS, "2,0,1,0"),
	  "digit.4 = G1-7.S5\ncolon.2 = G5.S4\nicon.apps = G1.S4\nicon.setup = G2.S4\n" },
	{ VFD("0,3,4,5,6", BITS, "0,0,1,0"), "digit.4 = G1-7.S2\ncolon.2 = G5.S1 G5.S8\n" },
	{ VFD("4,0,1,2,3", BITS, "2,0,1,6"), "digit.4 = G4.S1-7\ncolon.2 = G5.S5\n" },

	{ VFD("0,4,3,2,1", "0,1,3,2,4,5,6", "1,0,0,5"),
	  "digit.4 = G2.S4-6 G2.S1-3 G2.S7\ncolon.2 = G1.S5\nicon.alarm = G1.S1\nicon.usb = G1.S2\n"
	  "icon.play = G1.S4\nicon.pause = G1.S3\n" },
	{ VFD("4,0,1,2,3", BITS, "3,0,0,0"), "icon.lan = G5.S4\nicon.wifi = G5.S6-7\n" },
	{ VFD("4,0,1,2,3", BITS, "7,0,0,0"), "digit.1 = G1.S2 G1.S5 G1.S3 G1.S1 G1.S4 G1.S6-7\n" },
	{ VFD("4,0,1,2,3", BITS, "7,0,0,6"), "digit.1 = G1.S1-7\n" },
	{ VFD("0,1,2,3,4", "0,0,0,6,0,0,0", "0,0,0,6"), "colon.2 = G1.S1\nicon.pause = G1.S7\n" },

	/* The TM1618's sixth segment is SEG12; the FD620's eighth is SEG8. */
	{ VFD("2,4,3,1,0", "0,1,4,3,2,5,6", "5,0,0,2"),
	  "digit.4 = G1.S1-5 G1.S12-13\ncolon.2 = G3.S3\n" },
	{ VFD("4,0,1,2,3", BITS, "4,0,0,1"), "digit.4 = G4.S1-7\ncolon.2 = G1-4.S8\n" },

	/* An FD650's GRID1 is slot 1, and its colon and icons are on the dots. */
	{ VFD("2,4,3,2,1", BITS, "5,0,0,3"), "digit.4 = G1.S1-7\ncolon.2 = G2.S8\n" },
	{ VFD("3,4,3,2,1", BITS, "8,0,0,3"), "G1.S3 G1.S2 G1.S8 G1.S6\ncolon.2 = G3.S4\n" },
	{ VFD("0,1,2,3,4", "2,3,4,5,6,0,1", "0,0,0,3"),
	  "colon.2 = G1.S7-8 G3.S8\nicon.alarm = G1.S3\nicon.usb = G1.S4\nicon.play = G1.S5\n"
	  "icon.pause = G1.S6 G2.S8\nicon.eth = G1.S1 G4.S8\nicon.wifi = G1.S2 G5.S8\n" },
	{ VFD("1,0,1,2,3", BITS, "5,0,0,3"), "digit.4 = G4.S1-7\ncolon.2 = G2.S8\n" },
	{ VFD("1,0,1,2,3", BITS, "5,0,0,3"), "uses a grid that only its relatives have" },
};

START_TEST(a_file_becomes_a_valid_panel)
{
	ck_assert_msg(import(imports[_i].text) == 0, "%s", err.message);
	assert_contains(printed, imports[_i].part);
	ck_assert_uint_eq(load(printed)->panels[0].board.digit_count, 4);
}
END_TEST

#define GOOD VFD("4,0,1,2,3", BITS, "0,0,0,0")

static const struct {
	const char *text, *cause;
} refusals[] = {
	{ "vfd_display_type='0x3F,0x3C,0x28,0xFD'\n",
	  "vfd.conf:1: vfd_display_type describes an SSD1306 OLED" },
	{ "vfd_display_type='0x28,0x27,0x00,0xFE'\n", "HD44780 LCD" },
	{ VFD("4,0,1,2,3", BITS, "0,0,0,9"), "unknown controller 0x09" },
	{ VFD("4,0,1,2,3", BITS, "11,0,0,0"), "unknown type 11" },
	{ VFD("4,0,1,2", BITS, "0,0,0,0"), "vfd.conf:4: vfd_chars has 4 values, and needs 5" },
	{ VFD("4,0,1,2,3", BITS ",0,0", "0,0,0,0"), "vfd_dot_bits has 9 values" },
	{ VFD("4,0,1,2,7", BITS, "0,0,0,0"), "each value of vfd_chars must be from 0 to 6" },
	{ VFD("4,0,1,1,3", BITS, "0,0,0,0"), "digit.3: G2.S1 is already used by digit.2" },
	{ VFD("0,1,2,3,5", BITS, "0,0,0,6"), "it has 5 grids" },
	{ GOOD "vfd_gpio_stb='0,0,0xFF'\n", "vfd.conf:7: vfd_gpio_stb says that there is no such" },
	{ GOOD "vfd_gpio_dat='6,0,0'\n", "unknown bank 6" },
	{ GOOD "vfd_gpio_dat=\"0,$PIN,0\"\n", "whole number" },
	{ GOOD "vfd_gpio_chip_name='a ; b'\n", "must be a label" },
	{ "", "vfd_display_type is missing" },
	{ HALL, "vfd.conf:1: expected name='values'" },
};

START_TEST(a_refusal_names_the_cause_and_prints_nothing)
{
	ck_assert_int_eq(import(refusals[_i].text), -1);
	assert_contains(err.message, refusals[_i].cause);
	ck_assert_str_eq(printed, "");
}
END_TEST

SUITE(config_openvfd)
{
	add_config_fixture(tests);
	add_table_test(tests, a_file_becomes_a_valid_panel, imports);
	add_table_test(tests, a_refusal_names_the_cause_and_prints_nothing, refusals);
}
