/* SPDX-License-Identifier: MIT */
#include "source/extract.h"

#include <stdlib.h>

#include "base/parse.h"
#include "runner.h"
#include "source/number.h"

#define BYTES(text) text, sizeof(text) - 1
#define W1_SLAVE(crc) \
	"72 01 4b 46 7f ff 0e 10 57 : crc=57 " crc "\n72 01 4b 46 7f ff 0e 10 57 t=23125\n"

static const struct {
	const char *field, *match, *data;
	size_t size;
	enum verdict verdict;
	const char *text; /* the value, or a part of the reason */
} messages[] = {
	{ NULL, NULL, BYTES("6.3\0"), READING_VALUE, "6.3" },
	{ NULL, NULL,
	  BYTES("20.6 \xb0"
		"C"),
	  READING_VALUE, "20.6 °C" },
	{ NULL, NULL, BYTES("6\0003"), READING_JUNK, "not UTF-8" },
	{ NULL, NULL, BYTES(" \r\n"), READING_FAILED, "empty" },
	{ NULL, NULL, BYTES("unavailable"), READING_JUNK, "unavailable" },
	{ "dust.PM2.5", NULL, BYTES("{\"dust\":{\"PM2\":1,\"PM2.5\":7.3}}"), READING_VALUE, "7.3" },
	{ "a.b.c", NULL, BYTES("{\"a.b\":{\"x\":1},\"a\":{\"b.c\":2}}"), READING_VALUE, "2" },
	{ "0.v", NULL, BYTES("[{\"v\":1.5}]"), READING_VALUE, "1.5" },
	{ "1", NULL, BYTES("[1, 2 ]\0"), READING_VALUE, "2" },
	{ "t", NULL, BYTES("{\"t\":07.30}"), READING_VALUE, "07.30" },
	{ "t", NULL, BYTES("{'t': 'it\"s', 'on': True}"), READING_VALUE, "it\"s" },
	{ "t", NULL, BYTES("{\"t\":\"\\u00b0\\\"\\\\\"}"), READING_VALUE, "°\"\\" },
	{ "bat", NULL, BYTES("{\"t\":nan,\"h\":-inf,\"p\":,\"bat\":61}"), READING_VALUE, "61" },
	{ "bat", NULL, BYTES("{\"n\":\"a\xff\0\n\",\"d\":\"C:\\x\",\"bat\":61,}"), READING_VALUE,
	  "61" },
	{ "bat", NULL, BYTES("{\"at\":12:30,\"bat\":61}"), READING_VALUE, "61" },
	{ "bat", NULL, BYTES("{\"t\":20,6,\"bat\":61}"), READING_VALUE, "61" },
	{ "t", NULL, BYTES("{\"t\":20,6 }"), READING_VALUE, "20,6" },
	{ "6", NULL, BYTES("{t:20,6:1}"), READING_VALUE, "1" },
	{ "t", NULL, BYTES("{\"t\":[1],\"u\":\"}{\"}\xff"), READING_JUNK, "it has t.0" },
	{ "t", NULL, BYTES("{\"t\":nan}"), READING_JUNK, "nan" },
	{ "t", NULL, BYTES("{\"t\":null}"), READING_BLANK, "null" },
	{ "a.t", NULL, BYTES("{\"a\":null}"), READING_BLANK, "null" },
	{ "t", NULL, BYTES("{\"t\":\"\"}"), READING_BLANK, "empty" },
	{ "t", NULL, BYTES("{\"t\":21"), READING_FAILED, "cut short" },
	{ "t", NULL, BYTES("offline"), READING_JUNK, "needs JSON" },
	{ "t", NULL, BYTES("{\"t\":{\"c\":1,\"f\":2}}"), READING_JUNK, "it has t.c, t.f" },
	{ "temprature", NULL, BYTES("{\"battery\":1,\"temperature\":2}"), READING_UNRELATED,
	  "had battery, temperature; did you mean \"temperature\"?" },
	{ "temperature", NULL, BYTES("{\"Time\":1,\"SomeLongSensorName\":{\"Temperature\":2}}"),
	  READING_UNRELATED, "did you mean \"SomeLongSensorName.Temperature\"?" },
	{ NULL, "YES.*t=(-?[0-9]+)", BYTES(W1_SLAVE("YES")), READING_VALUE, "23125" },
	{ NULL, "YES.*t=(-?[0-9]+)", BYTES(W1_SLAVE("NO")), READING_UNRELATED, "not matched" },
	{ "s", "[0-9]+", BYTES("{\"n\":1,\"s\":\"in 12 min\"}"), READING_VALUE, "12" },
	{ "s", "[0-9]+", BYTES("{\"s\":\"unavailable\"}"), READING_JUNK, "unavailable" },
	{ "s", "single", BYTES("{\"s\":\"\"}"), READING_UNRELATED, "not matched" },
	{ NULL, "([0-9.]+)[^0-9]*C", BYTES("21.5°C"), READING_VALUE, "21.5" },
	{ NULL, "[^0-9]*([0-9.]+)", BYTES("€12.50"), READING_VALUE, "12.50" },
	/* The two patterns that the warnings about numbers suggest. */
	{ NULL, "^[-0-9.]+", BYTES("0.52 0.58 0.59 1/467 12\n"), READING_VALUE, "0.52" },
	{ NULL, "^-?[0-9]+,[0-9]{1,2}", BYTES("2,500"), READING_VALUE, "2,50" },
};

START_TEST(a_message_gives_its_value_or_the_reason_why_not)
{
	struct source_config config = { .kind = SOURCE_TOPIC,
					.origin = (char *)"room",
					.field = (char *)messages[_i].field,
					.match = (char *)messages[_i].match };
	struct reading reading;

	extract_value(&config, messages[_i].data, messages[_i].size, &reading);
	ck_assert_int_eq(reading.verdict, messages[_i].verdict);
	if (reading.verdict == READING_VALUE)
		ck_assert_str_eq(reading.value, messages[_i].text);
	else
		assert_contains(reading.why.message, messages[_i].text);
	free(reading.value);
}
END_TEST

static const struct {
	const char *text;
	double number;
	const char *refusal;
} numbers[] = {
	{ "20.6 °C", 20.6, NULL },
	{ "20,6", 20.6, NULL },
	{ "\"-3.5\"", -3.5, NULL },
	{ "\u22123,5°", -3.5, NULL },
	{ "0,500", 0.5, NULL },
	{ "1013,250", 1013.25, NULL },
	{ "+.5", 0.5, NULL },
	{ "5.", 5, NULL },
	{ "1.5E3", 1500, NULL },
	{ "5 EUR", 5, NULL },
	{ "12 µg/m3", 12, NULL },
	{ "612 ppm CO2", 612, NULL },
	{ "2,500", 0, "decimals or thousands" },
	{ "-12,500 W", 0, "decimals or thousands" },
	{ "21.50 *C", 21.5, NULL },
	{ "45 % rH", 45, NULL },
	{ "760 mm Hg", 760, NULL },
	{ "12 #/cm3", 12, NULL },
	{ "1,234.5", 1234.5, NULL },
	{ "-1.234.567,89 €", -1234567.89, NULL },
	{ "12'345", 12345, NULL },
	{ "1\u202f234,567 kWh", 1234.567, NULL },
	{ "1,234,567", 0, "if it is one number" },
	{ "1.234.567", 0, "if it is one number" },
	{ "1 234 W", 0, "if it is one number" },
	{ "21,45.5", 0, "several numbers" },
	{ "404 Not Found", 0, "must be a number" },
	{ "-1.#IND", 0, "must be a number" },
	{ "12.5-", 0, "must be a number" },
	{ "5½", 0, "must be a number" },
	{ "5m3s", 0, "several numbers" },
	{ "12:30", 0, "several numbers" },
	{ "0x1F", 0, "several numbers" },
	{ "0xFF", 0, "must be a number" },
	{ W1_SLAVE("YES"), 0, "with match" },
	{ "404 Not Found here", 0, "must be a number" },
	{ "T=21", 0, "field or match" },
	{ "1e999", 0, "must be a number" },
	{ "-", 0, "must be a number" },
};

START_TEST(a_number_is_read_as_its_device_meant_it_or_not_at_all)
{
	struct quantity came;
	struct error err;
	int result = number_from_device(numbers[_i].text, &came, &err);

	ck_assert_int_eq(result, numbers[_i].refusal ? -1 : 0);
	if (numbers[_i].refusal)
		assert_contains(err.message, numbers[_i].refusal);
	else
		ck_assert_double_eq(came.number, numbers[_i].number);
}
END_TEST

static const struct {
	const char *unit, *shown; /* "duration" stands for that form */
	double scale, factor;	  /* the factor is 0 for a refusal */
} units[] = {
	{ "W", "W", 1, 1 },
	{ "°C", "°", 1.02, 1 },
	{ "MB", "mb", 1, 1 },
	{ "K", NULL, 1, 1 },
	{ "m", NULL, 1, 1 },
	{ "kW", NULL, 1, 1 },
	{ "k", "kW", 1, 1 },
	{ "kW", "W", -1, 1000 },
	{ "Wh", "kWh", 1, 0.001 },
	{ "Wh", "kWh", 0.001, 1 },
	{ "MWh", "kWh", 0.001, 0 },
	{ "mm", "cm", 1, 0.1 },
	{ "mph", "kph", 1.609, 1 },
	{ "uA", "mA", 1, 0.001 },
	{ "k", "W", 1, 0 },
	{ "k", "W", 1000, 1 },
	{ "M", "GB", 1, 0 },
	{ "", "duration", 1, 1 },
	{ "Seconds", "duration", -1, 1 },
	{ "ms", "duration", 1, 0.001 },
	{ "mins", "duration", -60, 1 },
	{ "h", "duration", 1, 3600 },
	{ "h", "duration", 60, 0 },
	{ "weeks", "duration", 1, 0 },
	{ "Std", "duration", 3600, 1 },
};

START_TEST(a_unit_is_dropped_only_where_the_number_stays_true)
{
	const char *unit = units[_i].unit, *shown = units[_i].shown;
	struct error err;
	double factor = same_string(shown, "duration")
				? unit_factor_to_seconds(unit, units[_i].scale, &err)
				: unit_factor(unit, shown, units[_i].scale, &err);

	ck_assert_double_eq_tol(factor, units[_i].factor, 1e-12);
}
END_TEST

SUITE(extract)
{
	add_table_test(tests, a_message_gives_its_value_or_the_reason_why_not, messages);
	add_table_test(tests, a_number_is_read_as_its_device_meant_it_or_not_at_all, numbers);
	add_table_test(tests, a_unit_is_dropped_only_where_the_number_stays_true, units);
}
