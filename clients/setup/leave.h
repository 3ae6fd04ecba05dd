/* SPDX-License-Identifier: MIT */
#pragma once

#include "../output.h"

/* The ways out before the end. Each one first undoes whatever is unfinished. */

/* From now on, Ctrl-C and its kin take effect only in leave_if_interrupted(). */
void interruptions_hold(void);
/* Readable once one has come. */
int interruptions_fd(void);
void leave_if_interrupted(void);

_Noreturn void give_up(enum outcome outcome, const char *format, ...) PRINTF(2, 3);

/* The change is final, so leaving must no longer say that nothing was changed. */
void leave_note_commit(void);
