/* SPDX-License-Identifier: MIT */
/* The parts of glibc that Debian's static Check and json-c call, and that musl lacks. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define UNUSED __attribute__((unused))

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*): glibc chose these names. */

int __vfprintf_chk(FILE *file, UNUSED int flag, const char *format, va_list arguments)
{
	return vfprintf(file, format, arguments);
}

int __vasprintf_chk(char **text, UNUSED int flag, const char *format, va_list arguments)
{
	return vasprintf(text, format, arguments);
}

int __vsnprintf_chk(char *text, size_t size, UNUSED int flag, UNUSED size_t room,
		    const char *format, va_list arguments)
{
	return vsnprintf(text, size, format, arguments);
}

int __fprintf_chk(FILE *file, UNUSED int flag, const char *format, ...)
{
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vfprintf(file, format, arguments);
	va_end(arguments);
	return length;
}

int __snprintf_chk(char *text, size_t size, UNUSED int flag, UNUSED size_t room, const char *format,
		   ...)
{
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vsnprintf(text, size, format, arguments);
	va_end(arguments);
	return length;
}

char *__strcat_chk(char *text, const char *tail, size_t room)
{
	return strncat(text, tail, room - strlen(text) - 1);
}

/* Check asks to have its lock released if the thread is cancelled. No test cancels one. */
void __pthread_register_cancel(UNUSED void *handler)
{
}

void __pthread_unregister_cancel(UNUSED void *handler)
{
}

/* NOLINTEND(bugprone-reserved-identifier,cert-dcl*) */
