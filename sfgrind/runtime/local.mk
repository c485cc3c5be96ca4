# libsftask, static and shared.
# SPDX-License-Identifier: GPL-2.0-or-later

sftask_sources = sfgrind/runtime/pool.c sfgrind/runtime/pool.h sfgrind/runtime/reducer.c \
   sfgrind/runtime/tasks.c
include_HEADERS += sfgrind/runtime/sftask.h
pkgconfig_DATA += sftask.pc
dist_man_MANS += sfgrind/runtime/sftask.3

lib_LIBRARIES += sfgrind/runtime/libsftask.a
sfgrind_runtime_libsftask_a_SOURCES = $(sftask_sources)
sfgrind_runtime_libsftask_a_SHORTNAME = sftask
sfgrind_runtime_libsftask_a_CFLAGS = $(AM_CFLAGS) $(GLIB_CFLAGS) -fPIC -fvisibility=hidden \
   -DG_LOG_DOMAIN='"sftask"'

# The shared library holds the same objects. The name that -lsftask finds is a linker script.
sftask_execdir = $(libdir)
sftask_exec_DATA = sfgrind/runtime/libsftask.so.0 sfgrind/runtime/libsftask.so
CLEANFILES += $(sftask_exec_DATA)
sfgrind/runtime/libsftask.so.0: sfgrind/runtime/libsftask.a
	$(AM_V_CCLD)$(CCLD) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(@F) -o $@ \
	   -Wl,--whole-archive $< -Wl,--no-whole-archive $(GLIB_LIBS)
sfgrind/runtime/libsftask.so: sfgrind/runtime/libsftask.so.0
	$(AM_V_GEN)echo 'INPUT($(<F))' >$@

# What a program in this tree needs to use the library.
sftask_cflags = $(AM_CFLAGS) -I$(top_srcdir)/sfgrind/runtime
sftask_ldadd = sfgrind/runtime/libsftask.a $(GLIB_LIBS)
