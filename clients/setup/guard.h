/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * A guard undoes an unfinished step, however setup ends. If setup is killed or crashes, a child
 * process does it, and sees the context as it was when the guard started.
 */
struct guard;

/* The child inherits every descriptor, so start a guard before opening what it must outlive. */
struct guard *guard_start(void (*undo)(void *context), void *context);
/* These end the latest guard, and accept NULL. */
void guard_undo(struct guard *guard);
void guard_dismiss(struct guard *guard);
/* The latest first. */
void guards_undo_all(void);
