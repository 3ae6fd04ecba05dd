/* SPDX-License-Identifier: MIT */
#include "mqtt/web-link.h"

#include <stdlib.h>

#include "config/address.h"
#include "runner.h"

static const struct {
	const char *listen_url, *link;
} cases[] = {
	{ "http://127.0.0.1:1628", NULL },
	{ "http://[::1]:1628", NULL },
	{ "http://198.51.100.7:1628", "http://198.51.100.7:1628" },
	{ "https://[2001:db8::7]:443", "https://[2001:db8::7]:443" },
	{ "http://0.0.0.0:1628", "http://192.0.2.5:1628" },
	{ "https://[::]:8443", "https://192.0.2.5:8443" },
};

START_TEST(the_link_has_an_address_that_others_can_reach)
{
	struct sockaddr_storage towards_broker;
	struct error err;
	socklen_t size;
	char *link;

	ck_assert_int_eq(listen_parse("test", "192.0.2.5:40000", &towards_broker, &size, &err), 0);
	link = web_link(cases[_i].listen_url, &towards_broker);
	ck_assert_pstr_eq(link, cases[_i].link);
	free(link);
}
END_TEST

SUITE(web_link)
{
	add_table_test(tests, the_link_has_an_address_that_others_can_reach, cases);
}
