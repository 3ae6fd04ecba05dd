/* SPDX-License-Identifier: MIT */
#include "http/metrics.h"

#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "panel/view.h"
#include "refresh/link.h"

#define STAT(member) offsetof(struct link_stats, member)

/* A row without help continues the family above it. */
static const struct {
	const char *name;
	const char *labels;
	size_t member;
	const char *help;
} counters[] = {
	{ "bus_bytes_total", ",kind=\"update\"", STAT(update_bytes), "Bytes on the bus." },
	{ "bus_bytes_total", ",kind=\"scrub\"", STAT(scrub_bytes), NULL },
	{ "bus_bytes_total", ",kind=\"keys\"", STAT(key_bytes), NULL },
	{ "frames_total", "", STAT(frames), "Changed frames that reached the chip." },
	{ "bus_errors_total", "", STAT(errors), "Transfers that failed." },
	{ "missed_deadlines_total", "", STAT(missed_deadlines), "Refresh jobs that ran late." },
};

static const struct {
	const char *name;
	size_t member;
	const char *help;
} histograms[] = {
	{ "frame_latency_seconds", STAT(frame_latency), "From a new frame to its last bit." },
	{ "key_scan_delay_seconds", STAT(key_scan_delay),
	  "From when a key scan was due to its start." },
};

static void print_family(FILE *out, const char *name, const char *type, const char *help)
{
	fprintf(out, "# HELP paneld_%s %s\n# TYPE paneld_%s %s\n", name, help, name, type);
}

static void print_histogram(FILE *out, const char *name, const char *label, const char *value,
			    const struct histogram *histogram)
{
	uint64_t total = 0;

	for (unsigned i = 0; i <= HISTOGRAM_BOUNDS; i++) {
		char bound[16] = "+Inf";

		if (i < HISTOGRAM_BOUNDS)
			snprintf(bound, sizeof(bound), "%g",
				 (double)histogram_bounds[i] / NS_PER_S);
		total += histogram->counts[i];
		fprintf(out, "paneld_%s_bucket{%s=\"%s\",le=\"%s\"} %" PRIu64 "\n", name, label,
			value, bound, total);
	}
	fprintf(out, "paneld_%s_sum{%s=\"%s\"} %.9f\n", name, label, value,
		(double)histogram->sum / NS_PER_S);
	fprintf(out, "paneld_%s_count{%s=\"%s\"} %" PRIu64 "\n", name, label, value, total);
}

static const char *name_of(const struct node *node, size_t panel)
{
	return panel_config(node_panel(node, panel))->name;
}

static const void *stat_of(const struct node *node, size_t panel, size_t member)
{
	return (const char *)panel_stats(node_panel(node, panel)) + member;
}

static void print_panels(FILE *out, const struct node *node)
{
	size_t count = node_panel_count(node);

	print_family(out, "panel_online", "gauge", "Whether the chip can be reached.");
	for (size_t panel = 0; panel < count; panel++)
		fprintf(out, "paneld_panel_online{panel=\"%s\"} %d\n", name_of(node, panel),
			panel_online(node_panel(node, panel)));

	for (size_t i = 0; i < ARRAY_SIZE(counters); i++) {
		if (counters[i].help)
			print_family(out, counters[i].name, "counter", counters[i].help);
		for (size_t panel = 0; panel < count; panel++) {
			uint64_t value =
				*(const _Atomic uint64_t *)stat_of(node, panel, counters[i].member);

			fprintf(out, "paneld_%s{panel=\"%s\"%s} %" PRIu64 "\n", counters[i].name,
				name_of(node, panel), counters[i].labels, value);
		}
	}

	for (size_t i = 0; i < ARRAY_SIZE(histograms); i++) {
		print_family(out, histograms[i].name, "histogram", histograms[i].help);
		for (size_t panel = 0; panel < count; panel++)
			print_histogram(out, histograms[i].name, "panel", name_of(node, panel),
					stat_of(node, panel, histograms[i].member));
	}
}

char *metrics_text(const struct node *node, const struct http_stats *http, unsigned streams)
{
	char *text = NULL;
	size_t size;
	FILE *out = check_alloc(open_memstream(&text, &size));

	print_panels(out, node);
	print_family(out, "mqtt_connected", "gauge", "Whether the broker is connected.");
	fprintf(out, "paneld_mqtt_connected %d\n", node_broker_connected(node));
	print_family(out, "event_streams", "gauge", "Open event streams.");
	fprintf(out, "paneld_event_streams %u\n", streams);

	print_family(out, "http_responses_total", "counter", "HTTP answers, by class of status.");
	for (int class = 2; class <= 4; class += 2)
		fprintf(out, "paneld_http_responses_total{status=\"%dxx\"} %" PRIu64 "\n", class,
			http->responses[class]);
	print_family(out, "request_seconds", "histogram", "From a whole request to its answer.");
	print_histogram(out, "request_seconds", "transport", "http", &http->request_time);

	fclose(out);
	return check_alloc(text);
}
