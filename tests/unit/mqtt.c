/* SPDX-License-Identifier: MIT */
#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "mqtt/discovery.h"
#include "mqtt/filter.h"
#include "mqtt/roster.h"
#include "mqtt/settings.h"
#include "mqtt/topic.h"
#include "runner.h"

#define TEN "0123456789"
#define SEVENTY TEN TEN TEN TEN TEN TEN TEN

static const struct {
	const char *topic, *panel, *resource;
	bool every_node;
} commands[] = {
	{ "home/led/pi/hall/text/set", "hall", "text", false },
	{ "home/led/pi/hall/set", "hall", "", false },
	{ "home/led/pi/all/pages/rain/set", "all", "pages/rain", false },
	{ "home/led/all/hall/notify/set", "hall", "notify", true },
	{ "home/led/pi/hall/keys/set/set", "hall", "keys/set", false },
	{ "home/led/pi/status/set", "status", "", false },
	{ "home/led/pi/set/set", "set", "", false },
	{ "home/led/pi/Hall/text/set", "Hall", "text", false },
};

START_TEST(a_command_names_its_panel_and_resource)
{
	struct route route;
	struct error err;

	ck_assert_int_eq(topic_route("home/led", "pi", commands[_i].topic, &route, &err),
			 ROUTE_COMMAND);
	ck_assert_str_eq(route.panel, commands[_i].panel);
	ck_assert_str_eq(route.resource, commands[_i].resource);
	ck_assert_int_eq(route.every_node, commands[_i].every_node);
}
END_TEST

static const struct {
	const char *topic;
	enum route_kind kind;
} other_topics[] = {
	{ "paneld/pi/status", ROUTE_STATUS },
	{ "paneld/pi/instance", ROUTE_INSTANCE },
	{ "paneld/pi/error", ROUTE_ERROR },
	{ "paneld/pi/hall/state", ROUTE_PANEL },
	{ "paneld/pi/error/status", ROUTE_PANEL },
	{ "paneld/pi/hall/keys/s1", ROUTE_KEY },
	{ "paneld/pi/hall/keys/set", ROUTE_KEY },
	{ "paneld/pi2/hall/text/set", ROUTE_FOREIGN },
	{ "paneld/allotment/hall/text/set", ROUTE_FOREIGN },
	{ "paneldx/pi/hall/text/set", ROUTE_FOREIGN },
	{ "paneld", ROUTE_FOREIGN },
	{ "", ROUTE_FOREIGN },
	{ "paneld/pi", ROUTE_MISTAKE },
	{ "paneld/pi/set", ROUTE_MISTAKE },
	{ "paneld/pi/hall/text", ROUTE_MISTAKE },
	{ "paneld/pi/hall/text/sett", ROUTE_MISTAKE },
	{ "paneld/pi/hall/text/reset", ROUTE_MISTAKE },
	{ "paneld/pi/hall/text/set/", ROUTE_MISTAKE },
	{ "paneld/pi/hall//set", ROUTE_MISTAKE },
	{ "paneld/pi//text/set", ROUTE_MISTAKE },
	{ "paneld/pi/all/state", ROUTE_MISTAKE },
	{ "paneld/all/status", ROUTE_MISTAKE },
	{ "paneld/pi/" SEVENTY "/set", ROUTE_MISTAKE },
	{ "paneld/pi/hall/" SEVENTY SEVENTY "/set", ROUTE_MISTAKE },
};

START_TEST(other_topics_are_no_commands)
{
	struct error err = { 0 };
	struct route route;
	enum route_kind kind = topic_route("paneld", "pi", other_topics[_i].topic, &route, &err);

	ck_assert_int_eq(kind, other_topics[_i].kind);
	ck_assert_int_eq(err.message[0] != '\0', kind == ROUTE_MISTAKE);
}
END_TEST

START_TEST(discovery_ids_never_collide)
{
	static const char *const names[] = { "a",  "b",	    "a_b", "b_a", "a-b", "a_", "_a",
					     "a-", "a-5fb", "a.b", "a/b", "a b", "A",  "\xc3\xa9" };
	json_object *seen = json_object_new_object();
	const size_t count = ARRAY_SIZE(names);

	for (size_t i = 0; i < count * count * count; i++) {
		struct mqtt_config mqtt = { .prefix = (char *)names[i % count],
					    .discovery_prefix = (char *)"ha" };
		char *topic =
			discovery_topic(&mqtt, names[i / count % count], names[i / count / count]);
		const char *id = topic + strlen("ha/device/");

		/* Home Assistant takes no other characters. */
		ck_assert_str_eq(id + strspn(id, "abcdefA0123456789_-"), "/config");
		json_object_object_add(seen, topic, NULL);
		free(topic);
	}
	ck_assert_int_eq(json_object_object_length(seen), count * count * count);
	json_object_put(seen);
}
END_TEST

static void learn(struct roster *roster, const char *text)
{
	json_object *document = json_tokener_parse(text);

	roster_learn(roster, document);
	json_object_put(document);
}

static void assert_announced_as(struct roster *roster, const char *text, const char *expected)
{
	json_object *document = json_tokener_parse(text);

	roster_add_removals(roster, document);
	ck_assert_str_eq(json_text(document), expected);
	json_object_put(document);
}

#define ONLY_TEXT "{\"components\":{\"text\":{\"platform\":\"text\",\"name\":\"Text\"}"

START_TEST(a_lost_entity_is_removed_until_it_is_forgotten)
{
	struct roster roster = { 0 };

	learn(&roster, ONLY_TEXT ",\"key_a\":{\"platform\":\"event\",\"name\":\"Key a\"}}}");
	for (int i = 0; i < 2; i++)
		assert_announced_as(&roster, ONLY_TEXT "}}",
				    ONLY_TEXT ",\"key_a\":{\"platform\":\"event\"}}}");
	ck_assert_uint_eq(roster_removals(&roster), 1);

	roster_forget_removals(&roster);
	assert_announced_as(&roster, ONLY_TEXT "}}", ONLY_TEXT "}}");
	roster_clear(&roster);
}
END_TEST

static const char *const junk_documents[] = {
	"not json",
	"{\"components\":[1]}",
	"{\"components\":{\"a\":1,\"b\":null,\"c\":{},\"d\":{\"platform\":7}}}",
	"{\"components\":{\"" SEVENTY "\":{\"platform\":\"event\"}}}",
	"{\"components\":{\"a\":{\"platform\":\"" SEVENTY "\"}}}",
};

START_TEST(junk_on_the_broker_teaches_nothing)
{
	struct roster roster = { 0 };

	learn(&roster, junk_documents[_i]);
	assert_announced_as(&roster, ONLY_TEXT "}}", ONLY_TEXT "}}");
	roster_clear(&roster);
}
END_TEST

START_TEST(a_copy_of_the_settings_is_equal_until_one_changes)
{
	char password[] = "one";
	struct mqtt_config config = { .host = (char *)"broker", .password = password }, copy;

	mqtt_config_copy(&copy, &config);
	ck_assert(mqtt_config_equal(&copy, &config));
	password[0] = 'O';
	ck_assert(!mqtt_config_equal(&copy, &config));
	config.password = NULL;
	ck_assert(!mqtt_config_equal(&copy, &config));
	mqtt_config_clear(&copy);
}
END_TEST

static const char *const filters[] = {
	"#",	 "+",	  "a",	   "ab",    "a/#",   "a/+",  "a/b",  "+/b",  "+/+",
	"+/+/#", "a/+/a", "a/b/+", "+/b/#", "b/a/#", "$a/#", "$a/+", "$a/b",
};

/* Every topic of up to four of these levels. */
static const char *const levels[] = { "a", "b", "ab", "$a" };
#define TOPIC_COUNT (4 + 16 + 64 + 256)

static bool library_matches(const char *filter, unsigned topic_number)
{
	char topic[16], *end = topic;
	bool matches;

	for (unsigned rest = topic_number + 1; rest; rest = (rest - 1) / 4)
		end = stpcpy(stpcpy(end, levels[(rest - 1) % 4]), "/");
	end[-1] = '\0';
	ck_assert_int_eq(mosquitto_topic_matches_sub(filter, topic, &matches), MOSQ_ERR_SUCCESS);
	return matches;
}

START_TEST(filters_overlap_and_merge_as_libmosquitto_matches)
{
	for (size_t other = 0; other < ARRAY_SIZE(filters); other++) {
		const char *a = filters[_i], *b = filters[other];
		char *merged = filters_overlap(a, b) ? filters_merge(a, b) : NULL;
		bool shared = false;

		for (unsigned topic = 0; topic < TOPIC_COUNT; topic++) {
			bool in_a = library_matches(a, topic), in_b = library_matches(b, topic);

			shared |= in_a && in_b;
			if (merged && (in_a || in_b))
				ck_assert_msg(library_matches(merged, topic), "%s, %s", a, b);
		}
		ck_assert_msg(shared == (merged != NULL), "%s, %s", a, b);
		if (strcmp(a, b) == 0)
			ck_assert_str_eq(merged, a);
		free(merged);
	}
}
END_TEST

SUITE(mqtt)
{
	add_table_test(tests, filters_overlap_and_merge_as_libmosquitto_matches, filters);
	add_table_test(tests, a_command_names_its_panel_and_resource, commands);
	add_table_test(tests, other_topics_are_no_commands, other_topics);
	tcase_add_test(tests, discovery_ids_never_collide);
	tcase_add_test(tests, a_lost_entity_is_removed_until_it_is_forgotten);
	add_table_test(tests, junk_on_the_broker_teaches_nothing, junk_documents);
	tcase_add_test(tests, a_copy_of_the_settings_is_equal_until_one_changes);
}
