/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * The LIST and TAILQ macros of queue(3), for a C library that has none, such as musl. The compiler
 * looks here last. As with the originals, an argument may be evaluated more than once.
 */

#include <stddef.h>

/* "link" is the address of the pointer that leads to the element. */
#define LIST_HEAD(name, type)       \
	struct name {               \
		struct type *first; \
	}
#define LIST_HEAD_INITIALIZER(head) \
	{                           \
		NULL                \
	}
#define LIST_ENTRY(type)                   \
	struct {                           \
		struct type *next, **link; \
	}

#define LIST_INIT(head) ((head)->first = NULL)
#define LIST_FIRST(head) ((head)->first)
#define LIST_EMPTY(head) (!(head)->first)
#define LIST_NEXT(element, field) ((element)->field.next)
#define LIST_FOREACH(element, head, field) \
	for ((element) = (head)->first; (element); (element) = (element)->field.next)

#define LIST_INSERT_HEAD(head, element, field)                              \
	do {                                                                \
		(element)->field.link = &(head)->first;                     \
		(element)->field.next = (head)->first;                      \
		if ((head)->first)                                          \
			(head)->first->field.link = &(element)->field.next; \
		(head)->first = (element);                                  \
	} while (0)

#define LIST_REMOVE(element, field)                                                \
	do {                                                                       \
		if ((element)->field.next)                                         \
			(element)->field.next->field.link = (element)->field.link; \
		*(element)->field.link = (element)->field.next;                    \
	} while (0)

#define TAILQ_HEAD(name, type)             \
	struct name {                      \
		struct type *first, *last; \
	}
#define TAILQ_HEAD_INITIALIZER(head) \
	{                            \
		NULL, NULL           \
	}
#define TAILQ_ENTRY(type)                     \
	struct {                              \
		struct type *next, *previous; \
	}

#define TAILQ_INIT(head) ((head)->first = (head)->last = NULL)
#define TAILQ_FIRST(head) ((head)->first)
#define TAILQ_LAST(head, name) ((head)->last)
#define TAILQ_EMPTY(head) (!(head)->first)
#define TAILQ_NEXT(element, field) ((element)->field.next)
#define TAILQ_PREV(element, name, field) ((element)->field.previous)
#define TAILQ_FOREACH(element, head, field) \
	for ((element) = (head)->first; (element); (element) = (element)->field.next)
#define TAILQ_FOREACH_REVERSE(element, head, name, field) \
	for ((element) = (head)->last; (element); (element) = (element)->field.previous)

/* Makes two elements neighbours. NULL stands for the start or the end of the list. */
#define TAILQ_JOIN(head, left, right, field)                                    \
	do {                                                                    \
		*((left) ? &(left)->field.next : &(head)->first) = (right);     \
		*((right) ? &(right)->field.previous : &(head)->last) = (left); \
	} while (0)

#define TAILQ_INSERT_AFTER(head, earlier, element, field)                                     \
	do {                                                                                  \
		__typeof__((head)->first) left_ = (earlier), new_ = (element);                \
		__typeof__((head)->first) right_ = left_ ? left_->field.next : (head)->first; \
		TAILQ_JOIN(head, left_, new_, field);                                         \
		TAILQ_JOIN(head, new_, right_, field);                                        \
	} while (0)

#define TAILQ_INSERT_HEAD(head, element, field) TAILQ_INSERT_AFTER(head, NULL, element, field)
#define TAILQ_INSERT_TAIL(head, element, field) \
	TAILQ_INSERT_AFTER(head, (head)->last, element, field)

#define TAILQ_REMOVE(head, element, field)                                   \
	do {                                                                 \
		__typeof__((head)->first) left_ = (element)->field.previous; \
		__typeof__((head)->first) right_ = (element)->field.next;    \
		TAILQ_JOIN(head, left_, right_, field);                      \
	} while (0)
