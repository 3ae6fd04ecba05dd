/* SPDX-License-Identifier: MIT */
#include "display/playlist.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

#define NOTIFICATION_TIME (5 * NS_PER_S)

void playlist_init(struct playlist *list)
{
	*list = (struct playlist){ 0 };
	TAILQ_INIT(&list->pages);
	TAILQ_INIT(&list->notifications);
}

static struct item *new_item(const char *name, const struct content *content, int64_t created)
{
	struct item *item = xcalloc(1, sizeof(*item));

	snprintf(item->name, sizeof(item->name), "%s", name);
	content_copy(&item->content, content);
	item->created = created;
	item->shown = item->lit = item->saved_wall = NEVER;
	item->position = SIZE_MAX;
	return item;
}

static void drop_item(struct playlist *list, struct item_list *items, struct item *item)
{
	if (list->showing == item)
		list->showing = NULL;
	list->changes++;
	TAILQ_REMOVE(items, item, entry);
	assert(TAILQ_FIRST(items) != item); /* static analysis cannot see through the macro */
	content_clear(&item->content);
	free(item);
}

static void drop_all(struct playlist *list, struct item_list *items)
{
	for (struct item *item = TAILQ_FIRST(items), *next; item; item = next) {
		next = TAILQ_NEXT(item, entry);
		drop_item(list, items, item);
	}
}

void playlist_clear(struct playlist *list)
{
	drop_all(list, &list->pages);
	drop_all(list, &list->notifications);
}

struct item *playlist_find(const struct playlist *list, const char *name, bool declared)
{
	struct item *page;

	TAILQ_FOREACH(page, &list->pages, entry)
		if (page->declared == declared && strcmp(page->name, name) == 0)
			break;
	return page;
}

struct item *playlist_find_uncovered(const struct playlist *list, const char *name)
{
	struct item *commanded = playlist_find(list, name, false);

	return commanded ? commanded : playlist_find(list, name, true);
}

bool playlist_has_room_for_page(const struct playlist *list, const char *name)
{
	const struct item *page;
	unsigned commanded = 0, declared = 0;

	if (playlist_find(list, name, false))
		return true;
	TAILQ_FOREACH(page, &list->pages, entry) {
		commanded += !page->declared;
		declared += page->declared && !page->covered && strcmp(page->name, name) != 0;
	}
	return commanded + declared < PAGES_MAX;
}

static long top_priority(const struct playlist *list)
{
	const struct item *page;
	long top = 0;

	TAILQ_FOREACH(page, &list->pages, entry)
		if (!page->covered)
			top = MAX(top, page->content.priority);
	return top;
}

static bool in_rotation(const struct item *page, long top)
{
	return !page->covered && page->content.priority == top;
}

/* The page after, or before, this one in the rotation. NULL if there is no other. */
static struct item *neighbour(const struct playlist *list, const struct item *from, bool forward)
{
	long top = top_priority(list);
	const struct item *cursor = from;

	for (;;) {
		struct item *page =
			forward ? TAILQ_NEXT(cursor, entry) : TAILQ_PREV(cursor, item_list, entry);

		if (!page)
			page = forward ? TAILQ_FIRST(&list->pages)
				       : TAILQ_LAST(&list->pages, item_list);
		if (page == from)
			return NULL;
		if (in_rotation(page, top))
			return page;
		cursor = page;
	}
}

/* After an interruption, so that frequent ones cannot keep the last pages from their turn. */
static struct item *longest_waiting(const struct playlist *list)
{
	struct item *page, *chosen = NULL;
	long top = top_priority(list);

	TAILQ_FOREACH(page, &list->pages, entry)
		if (in_rotation(page, top) && (!chosen || page->last_turn < chosen->last_turn))
			chosen = page;
	return chosen;
}

static void give_turn(struct playlist *list, struct item *page)
{
	list->page = page;
	list->turn_start = NEVER;
	list->out_of_turn = list->rotating = false;
	if (page) {
		page->shown = page->lit = NEVER;
		page->last_turn = ++list->turns;
	}
}

/* Without its label first, a value that comes back could be any page's. */
static void repeat_label(struct item *page)
{
	if (page->content.label)
		page->shown = page->lit = NEVER;
}

/* Steps over a number with its padding, its sign and its marks, if there is one at text. */
static const char *skip_number(const char *text)
{
	const char *sign = text + strspn(text, " ");
	const char *digits = sign + (*sign == '-' || *sign == '+');

	return isdigit((unsigned char)*digits) ? digits + strspn(digits, "0123456789.,") : text;
}

static bool differ_only_in_numbers(const char *a, const char *b)
{
	for (;; a++, b++) {
		if (skip_number(a) != a && skip_number(b) != b) {
			a = skip_number(a);
			b = skip_number(b);
		}
		if (*a != *b || !*a)
			return *a == *b;
	}
}

/* A reading that keeps coming must not hold the scroll at its start, short of the number. */
static bool scrolls_on(const struct content *old, const struct content *new)
{
	if (old->kind != new->kind || old->scroll_ms != new->scroll_ms)
		return false;
	if (old->kind == CONTENT_TEXT)
		return differ_only_in_numbers(old->text, new->text);
	return old->kind == CONTENT_NUMBER || content_equal(old, new);
}

static void replace_content(struct item *item, const struct content *content, int64_t now)
{
	/* Count from the start of this pass, since the next one may have another length. */
	if (item->period && item->shown != NEVER && scrolls_on(&item->content, content))
		item->shown += (now - item->shown) / item->period * item->period;
	else
		item->shown = NEVER;
	if (item->content.blink_ms != content->blink_ms)
		item->lit = NEVER;
	/* A new label needs its second alone, or the value would pass for that of the old one. */
	if (!same_string(item->content.label, content->label))
		item->shown = item->lit = NEVER;
	content_clear(&item->content);
	content_copy(&item->content, content);
	item->created = now;
	item->saved_wall = NEVER;
	item->finished = false;
}

struct item *playlist_put(struct playlist *list, const char *name, const struct content *content,
			  bool declared, int64_t now)
{
	struct item *page = playlist_find(list, name, declared), *twin;

	if (page) {
		replace_content(page, content, now);
		return page;
	}

	page = new_item(name, content, now);
	page->declared = declared;
	twin = playlist_find(list, name, !declared);
	if (twin)
		(declared ? page : twin)->covered = true;
	TAILQ_INSERT_TAIL(&list->pages, page, entry);
	if (!declared && in_rotation(page, top_priority(list)))
		give_turn(list, page);
	return page;
}

void playlist_restore(struct playlist *list, const char *name, const struct content *content,
		      int64_t saved_wall, bool finished, int64_t now)
{
	struct item *page = playlist_put(list, name, content, false, now);

	page->saved_wall = saved_wall;
	page->restored = now;
	page->finished = finished;
}

void playlist_place(struct playlist *list, struct item *page, size_t position)
{
	struct item *earlier;

	if (!page || page->position == position)
		return;
	page->position = position;
	TAILQ_REMOVE(&list->pages, page, entry);
	TAILQ_FOREACH_REVERSE(earlier, &list->pages, item_list, entry) {
		if (earlier->position < position) {
			TAILQ_INSERT_AFTER(&list->pages, earlier, page, entry);
			return;
		}
	}
	TAILQ_INSERT_HEAD(&list->pages, page, entry);
}

void playlist_remove(struct playlist *list, struct item *page)
{
	struct item *declared;

	if (!page)
		return;
	declared = playlist_find(list, page->name, true);
	if (declared)
		declared->covered = false;
	if (list->page == page)
		list->page = NULL;
	drop_item(list, &list->pages, page);
}

void playlist_show(struct playlist *list, struct item *page)
{
	if (!page || !in_rotation(page, top_priority(list)))
		return;
	if (page == list->page) {
		list->turn_start = NEVER;
		list->rotating = false;
		repeat_label(page);
	} else {
		give_turn(list, page);
		list->out_of_turn = true;
	}
}

void playlist_skip(struct playlist *list, bool forward)
{
	struct item *page = list->page ? neighbour(list, list->page, forward) : NULL;

	if (page)
		give_turn(list, page);
}

static struct item *find_namesake(const struct playlist *list, const struct content *content)
{
	struct item *item;

	TAILQ_FOREACH(item, &list->notifications, entry)
		if (content->name && same_string(content->name, item->content.name))
			break;
	return item;
}

bool playlist_has_room_for_notification(const struct playlist *list, const struct content *content)
{
	const struct item *item;
	unsigned count = 0;

	TAILQ_FOREACH(item, &list->notifications, entry)
		count++;
	return count < NOTIFICATIONS_MAX || find_namesake(list, content);
}

void playlist_notify(struct playlist *list, const struct content *content, int64_t now)
{
	struct item *item = find_namesake(list, content);

	if (item) {
		replace_content(item, content, now);
	} else {
		item = new_item("", content, now);
		TAILQ_INSERT_TAIL(&list->notifications, item, entry);
	}
}

struct item *playlist_notification(const struct playlist *list, bool power)
{
	struct item *item;

	TAILQ_FOREACH(item, &list->notifications, entry)
		if (power || item->content.wake)
			return item;
	return TAILQ_FIRST(&list->notifications);
}

void playlist_dismiss(struct playlist *list, bool power)
{
	struct item *item = playlist_notification(list, power);

	if (item)
		drop_item(list, &list->notifications, item);
}

/* Returns when the next deadline will pass. */
static int64_t expire_pages(struct playlist *list, struct moment now)
{
	int64_t soonest = NEVER;

	for (struct item *page = TAILQ_FIRST(&list->pages), *next; page; page = next) {
		int64_t end = NEVER, zero = NEVER;

		next = TAILQ_NEXT(page, entry);
		/* A board may boot in the past, but the page was not set after it was restored. */
		if (page->saved_wall != NEVER)
			page->created =
				MIN(now.mono - (now.wall - page->saved_wall), page->restored);
		if (page->content.ttl_s > 0)
			end = page->created + seconds_to_ns(page->content.ttl_s);
		if (page->content.kind == CONTENT_COUNTDOWN &&
		    content_runs_from_creation(&page->content) && !page->finished)
			zero = page->created + seconds_to_ns(page->content.value);

		if (MIN(end, zero) <= now.mono)
			list->expiries += !page->declared;
		if (zero <= now.mono) {
			page->finished = true;
			zero = NEVER;
		}
		if (end <= now.mono)
			playlist_remove(list, page);
		else
			soonest = MIN(soonest, MIN(end, zero));
	}
	return soonest;
}

static struct rendering render_item(struct item *item, struct scene scene)
{
	struct rendering rendering;

	item->shown = MIN(item->shown, scene.now.mono);
	item->lit = MIN(item->lit, scene.now.mono);
	scene.lit = item->lit;
	scene.created = item->created - (item->finished ? seconds_to_ns(LONGEST_SPAN_S) : 0);
	scene.shown = item->shown;
	rendering = render(&item->content, &scene);
	item->period = rendering.period;
	return rendering;
}

static int64_t notification_end(const struct item *item, const struct rendering *rendering,
				struct moment now)
{
	/* One that was replaced while it showed gets its whole time again. */
	int64_t start = MAX(item->shown, item->created);

	if (item->content.hold)
		return NEVER;
	if (item->content.duration_s > 0)
		return start + seconds_to_ns(item->content.duration_s);
	if (item->content.kind == CONTENT_COUNTDOWN)
		return MAX(start, countdown_end(&item->content, item->created, now)) +
		       NOTIFICATION_TIME;
	return start + MAX(NOTIFICATION_TIME, rendering->pass);
}

static struct item *play_notification(struct playlist *list, bool power, struct scene scene,
				      struct rendering *rendering)
{
	struct item *item;

	while ((item = playlist_notification(list, power))) {
		int64_t end;

		*rendering = render_item(item, scene);
		end = notification_end(item, rendering, scene.now);
		if (scene.now.mono < end) {
			rendering->next_change = MIN(rendering->next_change, end);
			/* The page's turn runs on, but its text starts afresh afterwards. */
			if (list->page) {
				list->page->shown = NEVER;
				repeat_label(list->page);
			}
			break;
		}
		drop_item(list, &list->notifications, item);
	}
	return item;
}

/* The end of the dwell time or, if the page scrolls, of the pass that is under way by then. */
static int64_t turn_end(const struct playlist *list, const struct rendering *rendering)
{
	int64_t dwell_end = list->turn_start + seconds_to_ns(list->page->content.dwell_s);
	int64_t pass_end = list->page->shown + rendering->pass;

	if (!rendering->pass)
		return dwell_end;
	if (pass_end < dwell_end)
		pass_end += howmany(dwell_end - pass_end, rendering->period) * rendering->period;
	/* Text that keeps changing never finishes a pass, and must not keep the panel. */
	return MIN(pass_end, dwell_end + 2 * rendering->period);
}

static struct item *play_page(struct playlist *list, struct scene scene,
			      struct rendering *rendering)
{
	if (!list->page || !in_rotation(list->page, top_priority(list)))
		give_turn(list, longest_waiting(list));

	while (list->page) {
		struct item *next = neighbour(list, list->page, true);
		int64_t end;

		list->rotating &= next != NULL;
		list->turn_start = MIN(list->turn_start, scene.now.mono);
		*rendering = render_item(list->page, scene);
		end = next ? turn_end(list, rendering) : NEVER;
		if (scene.now.mono < end) {
			rendering->next_change = MIN(rendering->next_change, end);
			break;
		}
		give_turn(list, list->out_of_turn ? longest_waiting(list) : next);
		list->rotating = true;
	}
	return list->page;
}

int64_t playlist_pause(struct playlist *list, struct moment now)
{
	struct item *item;

	TAILQ_FOREACH(item, &list->notifications, entry)
		item->shown = item->lit = NEVER;
	return expire_pages(list, now);
}

struct rendering playlist_play(struct playlist *list, const struct content *idle, bool power,
			       struct scene scene)
{
	int64_t next_expiry = expire_pages(list, scene.now);
	struct rendering rendering;
	const struct item *showing = play_notification(list, power, scene, &rendering);

	if (!showing)
		showing = play_page(list, scene, &rendering);
	if (!showing)
		rendering = render(idle, &scene);

	list->changes += showing != list->showing;
	list->showing = showing;
	rendering.next_change = MIN(rendering.next_change, next_expiry);
	return rendering;
}
