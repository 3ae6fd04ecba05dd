/* SPDX-License-Identifier: MIT */
#include "display-fixture.h"
#include "display/date.h"
#include "runner.h"

/* The first four are examples of RFC 3339, section 5.8. The seconds are from GNU date. */
static const struct {
	const char *text;
	int64_t ms;
} dates[] = {
	{ "1985-04-12T23:20:50.52Z", 482196050520 },
	{ "1996-12-19T16:39:57-08:00", 851042397000 },
	{ "1990-12-31T23:59:60Z", 662688000000 },
	{ "1990-12-31T15:59:60-08:00", 662688000000 },
	{ "2028-02-29 18:00:00.250000000000000000000+05:45", 1835439300250 },
	{ "2100-03-01t00:00:00z", 4107542400000 },
	{ "2199-12-31T23:59:59-00:30", 7258120199000 },
};

START_TEST(dates_are_read)
{
	struct error err = { 0 };
	int64_t wall;

	ck_assert_msg(parse_date("countdown", dates[_i].text, &wall, &err) == 0, "%s", err.message);
	ck_assert_int_eq(wall, dates[_i].ms * NS_PER_MS);
}
END_TEST

static const char *const refusals[][3] = {
	{ "countdown", "\"2030-12-24\"", "a time such as 2030-12-24T18:00:00+01:00" },
	{ "countdown", "\"5:00\"", "must be seconds" },
	{ "countdown", "\"2030-12-24T18:00:00\"", "must end in its time zone" },
	{ "countdown", "\"2030-12-24T18:00:00+0100\"", "with a colon" },
	{ "countdown", "\"2030-12-24T18:00:00+24:00\"", "must end in its time zone" },
	{ "countdown", "\"2030-12-24T18:00:00Zx\"", "must end in its time zone" },
	{ "countdown", "\"2100-02-29T00:00:00Z\"", "a time that exists" },
	{ "countdown", "\"2030-13-01T00:00:00Z\"", "a time that exists" },
	{ "countdown", "\"2030-12-24T24:00:00Z\"", "a time that exists" },
	{ "countdown", "\"9999-12-31T23:59:59Z\"", "from 1970 to 2199" },
	{ "countdown", "\"-5\"", "must be from 0" },
	{ "number", "\"unavailable\"", "a number such as 21.5, not \"unavailable\"" },
	{ "number", "\"2,500\"", "a number such as 21.5" },
	{ "number", "\"5%\"", "a number such as 21.5" },
	{ "number", "\"nan\"", "a number such as 21.5" },
	{ "number", "\"\"", "a number such as 21.5" },
	{ "bar", "\"101%\"", "must be from 0 to 100" },
	{ "bar", "\"5%5\"", "a number such as 21.5" },
	{ "scroll_ms", "\"99.5\"", "a whole number" },
	{ "text", "NaN", "finite" },
	{ "text", "true", "must be a string" },
	{ "label", "\"seventeen letters\"", "the limit is 16" },
	{ "name", "\"Door Bell\"", "notification name" },
};

START_TEST(a_refusal_names_its_cause)
{
	json_object *value = json_tokener_parse(refusals[_i][1]);
	struct content content;
	struct error err;

	content_init(&content, USE_NOTIFICATION);
	ck_assert_int_eq(content_set(&content, refusals[_i][0], value, &err), -1);
	assert_contains(err.message, refusals[_i][2]);
	json_object_put(value);
	content_clear(&content);
}
END_TEST

static const char *const taken_as[][2] = {
	{ "{'text':5000}", "{\"text\":\"5000\"}" },
	{ "{'text':21.50,'label':1}", "{\"text\":\"21.50\",\"label\":\"1\"}" },
	{ "{'number':' 21.5\\n','decimals':'1'}", "{\"number\":21.5,\"decimals\":1}" },
	{ "{'bar':'37.5 %'}", "{\"bar\":37.5}" },
	{ "{'countdown':'90'}", "{\"countdown\":90}" },
	{ "{'countdown':'2030-12-24T18:00:00Z'}", "{\"countdown\":\"2030-12-24T18:00:00Z\"}" },
	{ "{'stopwatch':'0','name':'tea'}", "{\"stopwatch\":0,\"name\":\"tea\"}" },
};

START_TEST(numbers_and_strings_stand_for_each_other)
{
	struct content content = content_of(USE_NOTIFICATION, taken_as[_i][0]), copy;
	json_object *json;

	content_copy(&copy, &content);
	content_clear(&content);
	json = content_to_json(&copy);
	ck_assert_str_eq(json_text(json), taken_as[_i][1]);
	json_object_put(json);
	content_clear(&copy);
}
END_TEST

SUITE(content)
{
	add_table_test(tests, dates_are_read, dates);
	add_table_test(tests, a_refusal_names_its_cause, refusals);
	add_table_test(tests, numbers_and_strings_stand_for_each_other, taken_as);
}
