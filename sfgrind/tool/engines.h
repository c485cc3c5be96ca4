/* The engines by name.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_ENGINES_H
#define SFGRIND_TOOL_ENGINES_H

#include "order/engine.h"

/* Ends in NULL. */
extern const Engine *const engines[];

#endif
