/* SPDX-License-Identifier: MIT */
#include <stdlib.h>

#include "config-support.h"

#define PAGE HALL "[page hall.a]\n"
#define ICON HALL "[icon hall.led3]\n"
#define BROKER "[mqtt]\nhost = a\n"
#define WIRED "board = t95m\ngpiochip = a\nclk = 1\ndio = 2\n"

START_TEST(a_panel_has_defaults)
{
	const struct panel_config *panel = load(HALL)->panels;

	ck_assert_str_eq(panel->label, "hall");
	ck_assert_uint_eq(panel->brightness, 50);
	ck_assert(!panel->flip);
	ck_assert_int_eq(panel->idle.kind, CONTENT_CLOCK);
	ck_assert_ptr_null(panel->idle.text);
	ck_assert_int_eq(panel->shutdown, SHUTDOWN_BLANK);
	ck_assert_uint_eq(panel->long_press_ms, 600);
	ck_assert_uint_eq(panel->link.key_poll_ms, 10);
	ck_assert_uint_eq(panel->link.scrub_ms, 1000);
	ck_assert_str_eq(panel->link.chip->name, "tm1638");
}
END_TEST

START_TEST(a_panel_takes_its_keys)
{
	const struct panel_config *panel =
		load(HALL "brightness = 0\nidle_clock = %H.%M\nshutdown_text = OFF\nscrub_ms = 0\n"
			  "key_poll_ms = 5\nlong_press_ms = 900\nON_KEY.S2 = Toggle-Power\n"
			  "brightness_schedule = 22:30 10, 7:05 80%,00:00 0\n")
			->panels;
	const struct schedule_step schedule[] = { { 0, 0 }, { 425, 80 }, { 1350, 10 } };

	ck_assert_uint_eq(panel->brightness, 0);
	ck_assert_str_eq(panel->idle.text, "%H.%M");
	ck_assert_int_eq(panel->shutdown, SHUTDOWN_TEXT);
	ck_assert_str_eq(panel->shutdown_text.text, "OFF");
	ck_assert_uint_eq(panel->link.scrub_ms, 0);
	ck_assert_uint_eq(panel->link.key_poll_ms, 5);
	ck_assert_uint_eq(panel->long_press_ms, 900);
	ck_assert_int_eq(panel->on_key[0], ACTION_NONE);
	ck_assert_int_eq(panel->on_key[1], ACTION_TOGGLE_POWER);
	ck_assert_uint_eq(panel->schedule_count, 3);
	ck_assert_mem_eq(panel->schedule, schedule, sizeof(schedule));

	panel = load(BARE "chip = tm1652\nsegment_current = 3\nidle = BLANK\n")->panels;
	ck_assert_uint_eq(panel->link.segment_current, 3);
	ck_assert_int_eq(panel->idle.kind, CONTENT_TEXT);
	ck_assert_str_eq(panel->idle.text, "");
}
END_TEST

START_TEST(pages_keep_their_order_and_may_come_before_their_panel)
{
	const struct panel_config *panel =
		load("[page Hall.Z]\nnumber = 21.5\nunit = °C\npriority = 70\n" PAGE
		     "clock = yes\n")
			->panels;

	ck_assert_uint_eq(panel->page_count, 2);
	ck_assert_str_eq(panel->pages[0].name, "z");
	ck_assert_double_eq(panel->pages[0].content.value, 21.5);
	ck_assert_str_eq(panel->pages[0].content.unit, "°C");
	ck_assert_int_eq(panel->pages[0].content.priority, 70);
	ck_assert_int_eq(panel->pages[0].source.kind, SOURCE_NONE);
	ck_assert_int_eq(panel->pages[1].content.kind, CONTENT_CLOCK);
}
END_TEST

static const struct {
	const char *text;
	enum content_kind shown;
	enum source_kind kind;
	const char *origin, *field;
	double scale, every_s, stale_s;
} sources[] = {
	{ PAGE "topic = a/B\nfield = x.Y\nstale_s = 60\n" BROKER, CONTENT_NONE, SOURCE_TOPIC, "a/B",
	  "x.Y", 1, 0, 60 },
	{ PAGE "file = /a\nscale = 0.001\n", CONTENT_NUMBER, SOURCE_FILE, "/a", NULL, 0.001, 5, 0 },
	{ PAGE "file = /a\nunit = C\nevery_s = 0.5\n", CONTENT_NUMBER, SOURCE_FILE, "/a", NULL, 1,
	  0.5, 0 },
	{ PAGE "file = /a\nshow = bar\nscale = 2\n", CONTENT_BAR, SOURCE_FILE, "/a", NULL, 2, 5,
	  0 },
	{ PAGE "file = /a\nshow = Text\n", CONTENT_TEXT, SOURCE_FILE, "/a", NULL, 1, 5, 0 },
	{ PAGE "ip = AUTO\n", CONTENT_NONE, SOURCE_IP, NULL, NULL, 1, 5, 0 },
	{ PAGE "ip = yes\n", CONTENT_NONE, SOURCE_IP, NULL, NULL, 1, 5, 0 },
	{ PAGE "ip = enP4p1s0\n", CONTENT_NONE, SOURCE_IP, "enP4p1s0", NULL, 1, 5, 0 },
	{ ICON "link = eth0\ninvert = yes\n", CONTENT_NONE, SOURCE_LINK, "eth0", NULL, 1, 2, 0 },
	{ ICON "path = /a\ninvert = yes\nevery_s = 9\n", CONTENT_NONE, SOURCE_PATH, "/a", NULL, 1,
	  9, 0 },
	{ ICON "topic = a\nfield = b\ninvert = yes\nstale_s = 3\n" BROKER, CONTENT_NONE,
	  SOURCE_TOPIC, "a", "b", 1, 0, 3 },
};

START_TEST(pages_and_icons_follow_sources)
{
	const struct panel_config *panel = load(sources[_i].text)->panels;
	const struct source_config *source;

	if (panel->page_count) {
		source = &panel->pages[0].source;
		ck_assert_int_eq(panel->pages[0].content.kind, sources[_i].shown);
	} else {
		source = &panel->icons[0].source;
		ck_assert_str_eq(panel->board.icons[panel->icons[0].icon].name, "led3");
		ck_assert(panel->icons[0].invert);
	}
	ck_assert_int_eq(source->kind, sources[_i].kind);
	ck_assert_pstr_eq(source->origin, sources[_i].origin);
	ck_assert_pstr_eq(source->field, sources[_i].field);
	ck_assert_double_eq(source->scale, sources[_i].scale);
	ck_assert_double_eq(source->every_s, sources[_i].every_s);
	ck_assert_double_eq(source->stale_s, sources[_i].stale_s);
}
END_TEST

static const struct mistake mistakes[] = {
	{ HALL "brightness = 101\n", 4, "from 0 to 100" },
	{ HALL "segment_current = 4\n", 4, "no effect with this chip" },
	{ HALL "keys = no\nkey_poll_ms = 5\n", 5, "no effect on a panel without keys" },
	{ HALL "idle = blank\nidle_clock = %H\n", 5, "no effect with idle = blank" },
	{ HALL "idle_clock = \"\"\n", 4, "idle_clock: " },
	{ HALL "shutdown = keep\nshutdown_text = a\n", 5, "either shutdown or shutdown_text" },
	{ HALL "on_key.s9 = dimmer\n", 4, "no key \"s9\"; did you mean \"s1\"?" },
	{ HALL "on_key.s1 = next\n", 4, "next-page" },
	{ HALL "brightness_schedule = 24:00 5\n", 4, "\"24:00 5\" is not a time" },
	{ HALL "brightness_schedule = 07:00\n", 4, "is not a time and a brightness" },
	{ HALL "brightness_schedule = 07:0080\n", 4, "is not a time and a brightness" },
	{ HALL "brightness_schedule = 07:00 80 22:00 5\n", 4, "whole number" },
	{ HALL "brightness_schedule = 07:00 80 ; 22:00 5\n", 4, "commas" },
	{ HALL "brightness_schedule = 07:00 101\n", 4, "from 0 to 100" },
	{ HALL "brightness_schedule = 7:00 1, 07:00 2\n", 4, "07:00 is given twice" },

	{ "[panel a]\n" WIRED, 1, "stb is missing" },
	{ "[panel a]\n" WIRED "sbt = 3\n", 6, "did you mean \"stb\"?" },
	{ "[panel a]\n" WIRED "stb = 3\ndevice = /dev/ttyS0\n", 7, "does not apply" },
	{ "[panel a]\n" WIRED "stb = 3\n[panel b]\n" WIRED "stb = 3\n", 12, "stb of panel a" },

	{ HALL "[page hal.a]\ntext = a\n", 4, "no [panel hal]; did you mean \"hall\"?" },
	{ HALL "[page a]\ntext = a\n", 4, "[page PANEL.NAME]" },
	{ HALL "[page hall.]\ntext = a\n", 4, "needs a name" },
	{ HALL "[page hall.a.b]\ntext = a\n", 4, "page name \"a.b\"" },
	{ PAGE, 4, "nothing to show" },
	{ PAGE "my file = /a\nscale = 2\n", 5, "expected \"key = value\"" },
	{ PAGE "txet = a\n", 5, "did you mean \"text\"?" },
	{ PAGE "fiel = /a\nscale = 2\n", 5, "did you mean \"file\"?" },
	{ PAGE "text = a\nbar = 1\n", 6, "either text or bar" },
	{ PAGE "text = a\nunit = C\n", 6, "unit goes with number" },
	{ PAGE "text = a\nscale = 2\n", 6, "no effect without topic, file, system or ip" },
	{ PAGE "number = 21,5\n", 5, "such as 21.5" },
	{ PAGE "segments = 1 2 3 4 5 6 7 8 9\n", 5, "the panel has 8 digits" },
	{ PAGE "file = /a\nbar = 1\nalign = right\n", 6, "no effect on a page that follows" },
	{ PAGE "file = /a\nblink_colon = yes\n", 6, "no effect on a page that follows" },
	{ PAGE "file = /a\nip = auto\n", 6, "either file or ip" },
	{ PAGE "file = /a\nshow = text\nscale = 2\n", 7, "no effect with show = text" },
	{ PAGE "file = /a\nshow = bar\nunit = C\n", 7, "unit goes with number" },
	{ PAGE "file = /a\nscale = 0\n", 6, "must not be 0" },
	{ PAGE "file = /a\nevery_s = 0\n", 6, "from 0.01" },
	{ PAGE "file = /a\nfield = a..b\n", 6, "names joined by dots" },
	{ PAGE "topic = a\n", 5, "set host in [mqtt]" },
	{ PAGE "topic = a/#/b\n" BROKER, 5, "# must come last" },
	{ PAGE "topic = room+\n" BROKER, 5, "a whole level" },
	{ PAGE "topic = a/+b\n" BROKER, 5, "a whole level" },
	{ PAGE "topic = a\xef\xbf\xbe\n" BROKER, 5, "MQTT forbids" },
	{ PAGE "system = ram\n", 5, "system must be cpu, load, memory" },
	{ PAGE "system = disk\n", 5, "disk:/PATH" },
	{ PAGE "system = rx:e*\n", 5, "rx:INTERFACE" },
	{ PAGE "system = rx:../x\n", 5, "rx:INTERFACE" },
	{ PAGE "system = cpu\nfield = a\n", 6, "no effect with system" },
	{ PAGE "file = /a\nmatch = t=(\\d+)\n", 6, "write [0-9] for a digit" },
	{ PAGE "file = /a\nmatch = (a*)*\\1\n", 6, "POSIX expressions lack" },
	{ PAGE "file = /a\nmatch = t=([\\d.]+)\n", 6, "write 0-9" },
	{ PAGE "file = /a\nmatch = ([0-9.]+)[°]C\n", 6, "write [^0-9]*" },
	{ PAGE "file = /a\nmatch = ([0-9.]+)°?C\n", 6, "write [^0-9]*" },
	{ PAGE "file = /a\nmatch = a(.*?)b\n", 6, "no *? or +?" },
	{ PAGE "file = /a\nmatch = ((a{99}){99}){99}\n", 6, "repeats too much" },
	{ PAGE "file = /a\nmatch = t=([0-9]\n", 6, "not a POSIX extended regular expression" },
	{ PAGE "file = /a\ntext = door\nshow = bar\n", 7, "no effect with text" },
	{ PAGE "file = /a\nshow = text\noffset = 1\n", 7, "no effect with show = text" },
	{ PAGE "topic = a\nevery_s = 1\n" BROKER, 6, "no effect with topic" },
	{ PAGE "ip = no\n", 5, "auto or an interface" },
	{ PAGE "ip = auto\nunit = C\n", 6, "no effect with ip" },

	{ HALL "[icon hall.lde1]\nlink = eth0\n", 4, "did you mean \"led1\"?" },
	{ ICON, 4, "nothing to follow" },
	{ ICON "link = /sys/class/net/eth0\n", 5, "network interface" },
	{ ICON "link = eth0\npath = /a\n", 6, "either link or path" },
	{ ICON "path = /a\nstale_s = 1\n", 6, "no effect with path" },
};

START_TEST(one_mistake_gives_one_message)
{
	assert_mistake(&mistakes[_i]);
}
END_TEST

START_TEST(the_demo_is_simulated_and_saves_nothing)
{
	struct config *demo;

	setenv("STATE_DIRECTORY", "/var/lib/paneld", 1);
	demo = config_load_demo(&(struct config_request){ .broker = "localhost" });
	ck_assert_ptr_null(demo->state_dir);
	ck_assert_str_eq(demo->mqtt.host, "localhost");
	ck_assert_uint_ge(demo->panels[0].board.digit_count, strlen("HELLO"));
	for (size_t i = 0; i < demo->panel_count; i++) {
		ck_assert(demo->panels[i].link.wiring.simulated);
		ck_assert_uint_eq(demo->panels[i].page_count, 0);
	}
	config_free(demo);
}
END_TEST

SUITE(config_panel)
{
	add_config_fixture(tests);
	tcase_add_test(tests, a_panel_has_defaults);
	tcase_add_test(tests, a_panel_takes_its_keys);
	tcase_add_test(tests, pages_keep_their_order_and_may_come_before_their_panel);
	add_table_test(tests, pages_and_icons_follow_sources, sources);
	add_table_test(tests, one_mistake_gives_one_message, mistakes);
	tcase_add_test(tests, the_demo_is_simulated_and_saves_nothing);
}
