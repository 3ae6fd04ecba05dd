/* SPDX-License-Identifier: MIT */
#include "loan.h"

#include <stdlib.h>

#include "base/alloc.h"

#define SIMULATE "[panel %s]\nsimulated = yes\n"

void loan_take(struct edits *loan, struct site *site, const struct newcomer *newcomer,
	       const struct hookup *hookup)
{
	const struct panel_config *panel = NULL;
	char *text;
	size_t size;
	FILE *out = check_alloc(open_memstream(&text, &size));

	*loan = (struct edits){ .site = site };
	if (config_panel(site->config, newcomer->name))
		fprintf(out, SIMULATE, newcomer->name);
	/* The kernel takes turns on I2C, where each panel has its own address. */
	while (hookup->bus != BUS_I2C && (panel = place_neighbour(newcomer, hookup, panel)))
		fprintf(out, SIMULATE, panel->name);
	fclose(out);

	if (size && site->running.pid) {
		edits_add_ini(loan, site_loan_file(site), text);
		edits_write(loan);
		edits_apply(loan);
		/* At once, so that not even a power cut can leave the panels simulated. */
		edits_restore_files(loan);
	}
	free(text);
}

void loan_return(struct edits *loan)
{
	edits_undo(loan);
	edits_clear(loan);
}
