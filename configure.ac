# Configures sfgrind against an installed Valgrind; no Valgrind source is needed.
# SPDX-License-Identifier: GPL-2.0-or-later
AC_PREREQ([2.69])
AC_INIT([sfgrind], [0.1.0])
AC_CONFIG_SRCDIR([include/sfgrind.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
# The makefile uses GNU make's functions.
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_CANONICAL_HOST
AS_CASE([$host], [x86_64-*-linux-gnu | x86_64-*-linux], [],
   [AC_MSG_ERROR([sfgrind runs only on amd64-linux (x86-64 Linux with glibc), not on $host])])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_LN_S
AC_PROG_SED
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

SFGRIND_FIND_VALGRIND
SFGRIND_PROBE_VALGRIND
SFGRIND_OPTIONAL_CFLAG([LTO_CFLAGS], [-flto=auto])
SFGRIND_OPTIONAL_CFLAG([NO_ICF_CFLAGS], [-fno-ipa-icf])
AC_SUBST([WARNING_CFLAGS], ["-Wall -Wextra"])

PKG_CHECK_MODULES([GLIB], [glib-2.0 >= 2.58], [],
   [AC_MSG_ERROR([GLib's headers were not found (Debian: libglib2.0-dev)])])

AS_IF([test "$prefix" = NONE], [UNCHOSEN_PREFIX=$ac_default_prefix])
AC_SUBST([UNCHOSEN_PREFIX])

AC_CONFIG_FILES([Makefile sfgrind.pc:packaging/sfgrind.pc.in])
AC_CONFIG_FILES([sftask.pc:sfgrind/runtime/sftask.pc.in])
AC_OUTPUT
