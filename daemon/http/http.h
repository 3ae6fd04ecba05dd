/* SPDX-License-Identifier: MIT */
#pragma once

#include "config/config.h"
#include "panel/node.h"

/* The HTTP transport. */
struct http;

/* config must last until the next http_reconfigure() has returned. */
struct http *http_start(struct loop *loop, struct node *node, const struct http_config *config,
			struct error *err);
/* Accepts NULL. */
void http_stop(struct http *http);

/*
 * Takes the new settings, and reads the certificate again. A new address or certificate ends the
 * connections that are open. A failure changes nothing.
 */
int http_reconfigure(struct http *http, const struct http_config *config, struct error *err);

/* Such as "http://127.0.0.1:1628". Valid until the next http_reconfigure(). */
const char *http_url(const struct http *http);
