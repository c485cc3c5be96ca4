/* Wrapping libtbb's entry points, which lie in the namespace tbb::detail::r1.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_TBB_WRAP_H
#define SFGRIND_PRELOAD_TBB_WRAP_H

#include "preload/tbb.h"
#include "preload/wrap.h"

#define LIBTBB libtbbZaZdsoZd12Za

/* `name` is the rest of the mangled name. */
#define WRAP_TBB(name, outcome) WRAP(LIBTBB, _ZN3tbb6detail2r1##name, outcome)

#endif
