/* DWARF 5 has an MD5 sum for each source file, where the compiler is LLVM.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_SOURCE_CHECKSUM_H
#define SFGRIND_DEBUGINFO_SOURCE_CHECKSUM_H

#include "tool/valgrind_api.h"

bool binary_has_checksum_of(const HChar *binary, const HChar *text, SizeT size);

#endif
