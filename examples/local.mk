# The annotated examples. `make examples` builds them; none is installed.
# SPDX-License-Identifier: GPL-2.0-or-later

examples = examples/sum examples/matrix_multiply examples/merge_sort examples/smith_waterman \
   examples/compress_blocks
check_PROGRAMS += $(examples)
examples_compress_blocks_CFLAGS = $(AM_CFLAGS) $(GLIB_CFLAGS)
examples_compress_blocks_LDADD = $(GLIB_LIBS) -lz

# Unoptimised code gives reports exact lines. Valgrind 3.19 cannot read clang's DWARF 5.
$(examples): override CFLAGS += -O0 -gdwarf-4

# A project of its own, for the recipes of docs/ci.md.
EXTRA_DIST += $(addprefix examples/ci/,CMakeLists.txt Makefile.am configure.ac total.c)

.PHONY: examples
examples: $(examples)
