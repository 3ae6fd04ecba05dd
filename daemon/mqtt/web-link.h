/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/socket.h>

/*
 * The URL at which other machines can open the web page, to free(). NULL if they cannot.
 * listen_url is as http_url() gives it, and towards_broker is our end of the broker's connection.
 */
char *web_link(const char *listen_url, const struct sockaddr_storage *towards_broker);
