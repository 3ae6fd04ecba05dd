/* SPDX-License-Identifier: MIT */
/*
 * Usage: flood PORT CONNECTIONS SECONDS
 *
 * Sets the text of the panel "hall" on a loopback port to 00000001, 00000002 and so on, with one
 * request in flight on each connection, and sleeps while it waits for answers. When the time is up
 * or stdin ends, it sends one last text, and prints that number and the requests a second.
 */
#include <arpa/inet.h>
#include <err.h>
#include <netinet/tcp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "base/clock.h"

#define CONNECTIONS_MAX 64
#define PATIENCE_MS 10000
#define OK "HTTP/1.1 200 "
#define LENGTH "Content-Length: "

struct connection {
	int fd;
	size_t size;
	char answer[8192];
};

static unsigned long sent;

static void watch(int epoll, int fd, struct connection *connection)
{
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = connection };

	if (epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event) < 0)
		err(EXIT_FAILURE, "epoll_ctl");
}

static int dial(long port)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_port = htons(port),
				       .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	int fd = socket(AF_INET, SOCK_STREAM, 0);

	if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0)
		err(EXIT_FAILURE, "cannot connect");
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	return fd;
}

static void ask(struct connection *connection)
{
	char request[160];
	int size = snprintf(request, sizeof(request),
			    "PUT /api/v1/panels/hall/text HTTP/1.1\r\nHost: localhost\r\n" LENGTH
			    "8\r\n\r\n%08lu",
			    ++sent % 100000000);

	connection->size = 0;
	if (send(connection->fd, request, size, MSG_NOSIGNAL) != size)
		err(EXIT_FAILURE, "send");
}

/* Returns whether the answer is now whole. */
static bool read_answer(struct connection *connection)
{
	char *answer = connection->answer, *length, *blank_line;
	ssize_t got = read(connection->fd, answer + connection->size,
			   sizeof(connection->answer) - 1 - connection->size);

	if (got <= 0)
		errx(EXIT_FAILURE, "the server hung up");
	connection->size += got;
	answer[connection->size] = '\0';
	blank_line = strstr(answer, "\r\n\r\n");
	if (!blank_line)
		return false;
	length = strstr(answer, LENGTH);
	if (!length || strncmp(answer, OK, strlen(OK)) != 0)
		errx(EXIT_FAILURE, "unexpected answer: %s", answer);
	return strlen(blank_line + 4) >= strtoul(length + strlen(LENGTH), NULL, 10);
}

static int wait_events(int epoll, struct epoll_event *events)
{
	int count = epoll_wait(epoll, events, CONNECTIONS_MAX, PATIENCE_MS);

	if (count <= 0)
		errx(EXIT_FAILURE, "the server does not answer");
	return count;
}

static void run(int epoll, long in_flight, int64_t end)
{
	while (in_flight) {
		struct epoll_event events[CONNECTIONS_MAX];
		int count = wait_events(epoll, events);
		bool more = monotonic_ns() < end;

		for (int i = 0; i < count; i++) {
			struct connection *connection = events[i].data.ptr;

			if (!connection) {
				epoll_ctl(epoll, EPOLL_CTL_DEL, STDIN_FILENO, NULL);
				end = 0;
			} else if (!read_answer(connection)) {
				continue;
			} else if (more) {
				ask(connection);
			} else {
				in_flight--;
			}
		}
	}
}

int main(int argc, char **argv)
{
	static struct connection connections[CONNECTIONS_MAX];
	long count = argc == 4 ? strtol(argv[2], NULL, 10) : 0;
	int epoll = epoll_create1(0);
	int64_t start;

	if (count < 1 || count > CONNECTIONS_MAX)
		errx(2, "usage: flood PORT CONNECTIONS SECONDS");
	watch(epoll, STDIN_FILENO, NULL);
	for (long i = 0; i < count; i++) {
		connections[i].fd = dial(strtol(argv[1], NULL, 10));
		watch(epoll, connections[i].fd, &connections[i]);
	}

	start = monotonic_ns();
	for (long i = 0; i < count; i++)
		ask(&connections[i]);
	run(epoll, count, start + seconds_to_ns(strtod(argv[3], NULL)));
	ask(&connections[0]);
	run(epoll, 1, 0);
	printf("%lu %.0f\n", sent, (double)sent * NS_PER_S / (double)(monotonic_ns() - start));
	return EXIT_SUCCESS;
}
