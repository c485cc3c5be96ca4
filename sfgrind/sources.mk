# The tool's sources, headers included, by their paths from the top of the tree.
# SPDX-License-Identifier: GPL-2.0-or-later

# model/, order/ and history/: portable C, which the unit tests also link.
core_sources =

# tool/: all that calls Valgrind.
tool_sources =

# preload/: runs inside the client.
preload_sources =
