/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/queue.h>

#include "display/render.h"

#define NOTIFICATIONS_MAX 32

/* A page or a notification. */
struct item {
	char name[NAME_SIZE];
	struct content content;
	int64_t created;    /* a lifetime and a countdown run from here */
	int64_t shown;	    /* since when it has been scrolling; NEVER before its turn */
	int64_t lit;	    /* likewise for blinking */
	int64_t period;	    /* of its scroll when it was last shown; 0 if it stood still */
	uint64_t last_turn; /* the number of its latest turn */
	size_t position;    /* among the declared pages */
	bool declared;	    /* by the configuration */
	bool covered;	    /* declared, but a command has set a page of the same name */
	bool finished;	    /* a countdown that has reached zero, for good */
	int64_t saved_wall; /* when an earlier run set it, by the wall clock; otherwise NEVER */
	int64_t restored;   /* when this run took it over */
	TAILQ_ENTRY(item) entry;
};

TAILQ_HEAD(item_list, item);

/* Decides which of a panel's pages and notifications shows. Others only read the members. */
struct playlist {
	struct item_list pages;
	struct item_list notifications;
	struct item *page; /* whose turn it is; may be NULL */
	int64_t turn_start;
	bool out_of_turn; /* the page has jumped the queue */
	bool rotating;	  /* the page has its turn only because the last one's time was up */
	uint64_t turns;
	unsigned expiries;	    /* counts the deadlines of commanded pages that pass */
	const struct item *showing; /* as of the last playlist_play(); NULL for the idle content */
	unsigned changes;	    /* counts pages that expire and changes of what shows */
};

void playlist_init(struct playlist *list);
void playlist_clear(struct playlist *list);

struct item *playlist_find(const struct playlist *list, const char *name, bool declared);
/* The commanded page of that name, or else the declared one. */
struct item *playlist_find_uncovered(const struct playlist *list, const char *name);
bool playlist_has_room_for_page(const struct playlist *list, const char *name);
/*
 * Copies content. A new page from a command shows at once, priority allowing. A page that is
 * already there keeps its place in the rotation.
 */
struct item *playlist_put(struct playlist *list, const char *name, const struct content *content,
			  bool declared, int64_t now);
/* Puts a commanded page from an earlier run. Its deadlines follow the wall clock. */
void playlist_restore(struct playlist *list, const char *name, const struct content *content,
		      int64_t saved_wall, bool finished, int64_t now);
/* Declared pages go by their positions, ahead of the commanded ones. Accepts NULL. */
void playlist_place(struct playlist *list, struct item *page, size_t position);
/* Accepts NULL. */
void playlist_remove(struct playlist *list, struct item *page);
/* Gives the page a whole turn from now, if its priority allows. Accepts NULL. */
void playlist_show(struct playlist *list, struct item *page);
/* Gives the turn to the next page, or the one before. */
void playlist_skip(struct playlist *list, bool forward);

bool playlist_has_room_for_notification(const struct playlist *list, const struct content *content);
/* One with a name takes the place of any that has the same. */
void playlist_notify(struct playlist *list, const struct content *content, int64_t now);
/* The notification whose turn it is, or NULL. With the power off, those that wake go first. */
struct item *playlist_notification(const struct playlist *list, bool power);
void playlist_dismiss(struct playlist *list, bool power);

/*
 * While something else has the panel: lifetimes run on, and notifications wait. Returns when
 * the next page will expire.
 */
int64_t playlist_pause(struct playlist *list, struct moment now);
/* Moves on to scene.now. next_change covers the rotation and lifetimes as well. */
struct rendering playlist_play(struct playlist *list, const struct content *idle, bool power,
			       struct scene scene);
