/* SPDX-License-Identifier: MIT */
#include "panel/followers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/log.h"
#include "display/members.h"
#include "source/number.h"

/* One configured page or icon. */
struct follower {
	struct followers *owner;
	const char *name;
	const struct page_config *page; /* one of these two */
	const struct icon_config *icon;
	struct source *source; /* NULL for a page with fixed content */
	enum icon_state state;
	char *problem;
	char *silence; /* the problem of a topic that has had no message */
	bool logged;
};

struct followers {
	const struct panel_host *host;
	struct playlist *playlist;
	void (*changed)(void *context);
	void *context;

	const struct panel_config *config;
	struct follower **all; /* the pages in their order, then the icons */
	size_t count;
};

/* Rounds away what binary arithmetic leaves, so that 0.1 * 3 - 0.3 is 0 and not 5e-17. */
static double convert(double number, double scale, double offset)
{
	double scaled = number * scale, sum = scaled + offset;
	double decimals = 12 - floor(log10(fmax(fabs(scaled), fabs(offset))));

	if (sum == number || decimals < 0 || decimals > 22)
		return sum;
	return round(sum * pow(10, decimals)) / pow(10, decimals) + 0.0;
}

static int show_number(const struct page_config *page, const char *value, struct content *content,
		       struct error *err)
{
	double scale = page->source.scale, factor, number;
	struct quantity came;

	if (number_from_device(value, &came, err) < 0)
		return -1;
	factor = content->kind == CONTENT_DURATION
			 ? unit_factor_to_seconds(came.unit, scale, err)
			 : unit_factor(came.unit, content->unit, scale, err);
	if (factor == 0)
		return -1;
	number = convert(came.number, scale * factor, page->source.offset);
	if (!content->kind)
		content->kind = CONTENT_NUMBER;
	if (content->kind == CONTENT_BAR)
		number = fmin(fmax(number, 0), 100);
	if (!(number >= member_of_kind(content->kind)->min &&
	      number <= member_of_kind(content->kind)->max))
		return fail(err, ERROR_OUT_OF_RANGE, NULL, "the value is too %s to show",
			    number < 0 ? "small" : "large");
	content->value = number;
	return 0;
}

static int show_text(struct content *content, const char *text, struct error *err)
{
	content->kind = CONTENT_TEXT;
	return content_set_text(content, "text", text, err);
}

static int show_value(const struct page_config *page, const char *value, struct content *content,
		      struct error *err)
{
	if (content->text)
		return 0; /* a fixed word stands for the value */
	if (content->kind ? content->kind == CONTENT_TEXT
			  : !number_is_plain(value) && !number_has_doubtful_comma(value))
		return show_text(content, value, err);
	return show_number(page, value, content, err);
}

static void put_page(const struct follower *follower, const struct content *content)
{
	struct playlist *playlist = follower->owner->playlist;

	playlist_place(playlist,
		       playlist_put(playlist, follower->name, content, true, monotonic_ns()),
		       follower->page - follower->owner->config->pages);
}

static void remove_page(const struct follower *follower)
{
	struct playlist *playlist = follower->owner->playlist;

	playlist_remove(playlist, playlist_find(playlist, follower->name, true));
}

/*
 * A busy sensor would take over the panel if each of its messages brought its page to the front.
 * So that is only for a message that ends a silence as long as the page's turn.
 */
static void bring_up(const struct follower *follower, const struct content *content)
{
	struct playlist *playlist = follower->owner->playlist;
	const struct item *before = playlist_find(playlist, follower->name, true);
	bool ends_silence =
		!before || monotonic_ns() - before->created >= seconds_to_ns(content->dwell_s);

	put_page(follower, content);
	if (ends_silence)
		playlist_show(playlist, playlist_find(playlist, follower->name, true));
}

static int update_page(const struct follower *follower, const char *value, bool is_news,
		       struct error *err)
{
	struct content content;
	int result;

	content_copy(&content, &follower->page->content);
	result = value ? show_value(follower->page, value, &content, err) : 0;
	if (content.ttl_s > 0) {
		bool is_bad = result < 0 || source_verdict(follower->source) == READING_JUNK;

		/* It goes early only if it shows the value, and that has turned bad. */
		if (is_bad && !follower->page->content.text)
			remove_page(follower);
		else if (is_news && value)
			bring_up(follower, &content);
	} else {
		char dashes[DIGITS_MAX + 1] = "";
		struct error unused;

		memset(dashes, '-', follower->owner->config->board.digit_count);
		if (!value || result < 0)
			show_text(&content, dashes, &unused);
		put_page(follower, &content);
	}
	content_clear(&content);
	return result;
}

static int parse_presence(const char *value, bool *present, struct error *err)
{
	static const char *const words[] = { "offline", "online", "closed", "open",
					     "down",	"up",	  NULL };
	int word = parse_word("the value", value, words, err);
	struct quantity came;

	if (word >= 0)
		*present = word % 2;
	else if (number_from_device(value, &came, err) == 0)
		*present = came.number != 0;
	else if (parse_bool("the value", value, present, err) < 0)
		return fail(err, ERROR_INVALID_VALUE, NULL, "\"%.64s\" is neither on nor off",
			    value);
	return 0;
}

static int update_icon(struct follower *follower, const char *value, struct error *err)
{
	char *copy, *word;
	bool present;
	int result = 0;

	follower->state = ICON_OFF;
	if (!value)
		return 0;
	word = unquote(copy = xstrdup(value));
	if (strcasecmp(word, "blink") == 0)
		follower->state = ICON_BLINK;
	else if ((result = parse_presence(word, &present, err)) == 0 &&
		 present != follower->icon->invert)
		follower->state = ICON_ON;
	free(copy);
	return result;
}

static const struct source_config *source_of(const struct follower *follower)
{
	return follower->page ? &follower->page->source : &follower->icon->source;
}

static bool has_lifetime(const struct follower *follower)
{
	return follower->page && follower->page->content.ttl_s > 0;
}

/* Whether the last message was empty, or else the part of it that field or match picks. */
static bool is_blank(const struct follower *follower)
{
	const struct source_config *source = source_of(follower);
	enum verdict verdict = source_verdict(follower->source);

	/* Nothing else can fail on a topic that is taken whole. */
	return verdict == READING_BLANK ||
	       (verdict == READING_FAILED && source->kind == SOURCE_TOPIC && !source->field &&
		!source->match);
}

static void update(struct follower *follower, bool is_news)
{
	const char *value = source_value(follower->source);
	const char *problem = source_problem(follower->source);
	struct error err;

	if (follower->page ? update_page(follower, value, is_news, &err)
			   : update_icon(follower, value, &err))
		problem = err.message;
	/* A button sends an empty value after each press, which is no fault. */
	if (has_lifetime(follower) && is_blank(follower))
		problem = NULL;
	free(follower->problem);
	follower->problem = xstrdup_or_null(problem);
}

static void on_source_changed(void *context, bool is_news)
{
	struct follower *follower = context;
	struct followers *owner = follower->owner;

	update(follower, is_news);
	/* Log a fault once, even if the junk that causes it differs each time. */
	if (follower->problem && !follower->logged)
		log_warning("%s: %s %s: %s", owner->config->name, follower->page ? "page" : "icon",
			    follower->name, follower->problem);
	follower->logged = follower->problem != NULL;
	owner->changed(owner->context);
}

static void follower_free(struct follower *follower)
{
	if (!follower)
		return;
	if (follower->page)
		remove_page(follower);
	source_stop(follower->source);
	free(follower->problem);
	free(follower->silence);
	free(follower);
}

/* Takes the follower of that name out of the old list, or else makes one. */
static struct follower *take_follower(struct followers *followers, const char *name, bool is_page)
{
	struct follower *follower;

	for (size_t i = 0; i < followers->count; i++) {
		follower = followers->all[i];
		if (follower && !follower->icon == is_page && strcmp(follower->name, name) == 0) {
			followers->all[i] = NULL;
			follower->name = name;
			return follower;
		}
	}
	follower = xcalloc(1, sizeof(*follower));
	follower->owner = followers;
	follower->name = name;
	return follower;
}

/* Keeps a source that is unchanged, so that its value stays. Returns whether it did. */
static bool keep_source(struct follower *follower)
{
	const struct source_config *config = source_of(follower);

	if (follower->source ? source_matches(follower->source, config) : !config->kind)
		return true;
	free(follower->silence);
	follower->silence =
		config->kind == SOURCE_TOPIC
			? xasprintf("no message on its topic yet, which is %s", config->origin)
			: NULL;
	source_stop(follower->source);
	follower->source = config->kind ? source_start(follower->owner->host->reader, config,
						       on_source_changed, follower)
					: NULL;
	return false;
}

static void configure_page(struct follower *follower, const struct page_config *page)
{
	struct playlist *playlist = follower->owner->playlist;
	const struct page_config *before = follower->page;

	follower->page = page;
	if (keep_source(follower) && before && content_equal(&before->content, &page->content) &&
	    before->source.scale == page->source.scale &&
	    before->source.offset == page->source.offset) {
		playlist_place(playlist, playlist_find(playlist, page->name, true),
			       page - follower->owner->config->pages);
		return;
	}

	/* As after a restart: a file's value is read anew, but a message is in the past. */
	if (page->content.ttl_s > 0)
		remove_page(follower);
	if (follower->source)
		update(follower, page->source.kind != SOURCE_TOPIC);
	else
		put_page(follower, &page->content);
}

static void free_all(struct followers *followers)
{
	for (size_t i = 0; i < followers->count; i++)
		follower_free(followers->all[i]);
	free(followers->all);
}

void followers_configure(struct followers *followers, const struct panel_config *config)
{
	struct follower **all =
		xcalloc(config->page_count + config->icon_count, sizeof(struct follower *));
	size_t count = 0;

	followers->config = config;
	for (size_t i = 0; i < config->page_count; i++) {
		all[count] = take_follower(followers, config->pages[i].name, true);
		configure_page(all[count++], &config->pages[i]);
	}
	for (size_t i = 0; i < config->icon_count; i++) {
		const struct icon_config *icon = &config->icons[i];

		all[count] = take_follower(followers, config->board.icons[icon->icon].name, false);
		all[count]->icon = icon;
		keep_source(all[count]);
		update(all[count++], false);
	}
	free_all(followers);
	followers->all = all;
	followers->count = count;
}

struct followers *followers_new(const struct panel_host *host, struct playlist *playlist,
				void (*changed)(void *context), void *context)
{
	struct followers *followers = xcalloc(1, sizeof(*followers));

	*followers = (struct followers){
		.host = host, .playlist = playlist, .changed = changed, .context = context
	};
	return followers;
}

void followers_free(struct followers *followers)
{
	free_all(followers);
	free(followers);
}

void followers_feed(struct followers *followers, const struct topic_message *message)
{
	for (size_t i = 0; i < followers->count; i++)
		if (followers->all[i]->source)
			source_feed(followers->all[i]->source, message,
				    followers->host->broker_connections);
}

/* Why the page or icon has no value that can be trusted, or NULL. */
static const char *problem_of(const struct follower *follower)
{
	if (follower->source && follower->problem)
		return follower->problem;
	if (source_of(follower)->kind != SOURCE_TOPIC)
		return NULL;
	if (!follower->owner->host->broker_connected)
		return "the broker is not connected";
	if (!source_value(follower->source) && !has_lifetime(follower))
		return follower->silence;
	return NULL;
}

void followers_add_warnings(const struct followers *followers, json_object *warnings)
{
	for (size_t i = 0; i < followers->count; i++) {
		const struct follower *follower = followers->all[i];
		const char *problem = problem_of(follower);
		char *text;

		if (!problem)
			continue;
		text = xasprintf("%s %s: %s", follower->page ? "page" : "icon", follower->name,
				 problem);
		json_append_string(warnings, text);
		free(text);
	}
}

json_object *followers_page_problems(const struct followers *followers)
{
	json_object *problems = NULL;

	for (size_t i = 0; i < followers->config->page_count; i++) {
		const char *problem = problem_of(followers->all[i]);

		if (problem && !problems)
			problems = json_object_new_object();
		if (problem)
			json_add_string(problems, followers->all[i]->name, problem);
	}
	return problems;
}

const enum icon_state *followers_icon(const struct followers *followers, unsigned icon)
{
	for (size_t i = followers->config->page_count; i < followers->count; i++)
		if (followers->all[i]->icon->icon == icon)
			return &followers->all[i]->state;
	return NULL;
}
