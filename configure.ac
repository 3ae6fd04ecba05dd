AC_PREREQ([2.69])
AC_INIT([paneld], [0.2.0])
AC_CONFIG_SRCDIR([daemon/base/loop.c])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_SYS_LARGEFILE
PKG_PROG_PKG_CONFIG

dnl A 32-bit time_t ends in 2038. Widening it is safe, since paneld passes no time_t to a library
dnl other than libc. Autoconf 2.72 has AC_SYS_YEAR2038 for this, but Debian 12 has 2.71.
AC_CHECK_SIZEOF([time_t], [], [#include <time.h>])
AS_IF([test "$ac_cv_sizeof_time_t" = 4 && test "$enable_largefile" != no],
	[CPPFLAGS="-D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 $CPPFLAGS"])

dnl musl has no <sys/queue.h>.
AC_CHECK_HEADER([sys/queue.h], [], [CPPFLAGS="$CPPFLAGS -idirafter $srcdir/daemon/compat"])

LIBS="-lm $LIBS"
dnl ARMv6, as in the first Raspberry Pis, does 64-bit atomics in a library.
AC_SEARCH_LIBS([__atomic_fetch_add_8], [atomic])

PKG_CHECK_MODULES([DAEMON], [libmicrohttpd >= 0.9.74 json-c >= 0.15 libgpiod >= 1.5
			     libmosquitto >= 2.0 libutf8proc])
PKG_CHECK_MODULES([CLIENT], [libcurl json-c >= 0.15 libutf8proc])

AC_MSG_CHECKING([which libgpiod API to use])
PKG_CHECK_EXISTS([libgpiod >= 2], [gpiod_api=2], [gpiod_api=1])
AC_MSG_RESULT([$gpiod_api])
AM_CONDITIONAL([GPIOD_V2], [test "$gpiod_api" = 2])

AC_ARG_WITH([systemd],
	[AS_HELP_STRING([--without-systemd], [build without readiness, watchdog and socket activation])],
	[], [with_systemd=auto])
AS_IF([test "$with_systemd" != no],
	[PKG_CHECK_MODULES([SYSTEMD], [libsystemd], [with_systemd=yes],
		[AS_IF([test "$with_systemd" = yes], [AC_MSG_ERROR([libsystemd not found])])])])
AM_CONDITIONAL([WITH_SYSTEMD], [test "$with_systemd" = yes])

dnl PANELD_DIRECTORY(NAME, CONTENTS, DEFAULT). systemd and udev look below both /usr and /usr/local,
dnl so the defaults can follow the prefix.
AC_DEFUN([PANELD_DIRECTORY],
	[AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1=DIR], [$2 @<:@PREFIX/$3@:>@])],
		[AS_CASE([$withval], [/*], [$1=$withval],
			[AC_MSG_ERROR([--with-$1 needs an absolute path])])],
		[$1='${prefix}/$3'])
	AC_SUBST([$1])])
PANELD_DIRECTORY([systemdsystemunitdir], [systemd units], [lib/systemd/system])
PANELD_DIRECTORY([sysusersdir], [sysusers.d file], [lib/sysusers.d])
PANELD_DIRECTORY([udevrulesdir], [udev rule], [lib/udev/rules.d])

PKG_CHECK_MODULES([CHECK], [check], [have_check=yes],
	[AC_MSG_NOTICE([Check not found: "make check" will fail])])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings fatal])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

dnl The manual says /etc/paneld, so a plain ./configure must mean that too.
AS_IF([test "$prefix" = NONE && test "$sysconfdir" = '${prefix}/etc'], [sysconfdir=/etc])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
