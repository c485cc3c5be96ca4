/* The name of the function that a call goes to, through the PLT and before it is bound.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_CALLEE_H
#define SFGRIND_INSTRUMENT_CALLEE_H

#include "tool/valgrind_api.h"

/* "" if it is not known. The text may not outlast the next call of the core. */
const HChar *callee_name(Addr target);

#endif
