/* The signals on an edge, for an engine that takes no edges. They are kept only to tell whether a
 * wait would add any order. NULL is none.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_SIGNALS_H
#define SFGRIND_MODEL_SIGNALS_H

#include "model/strand.h"

typedef struct Signals Signals;

void signals_add(Signals **list, Task *task);
bool signals_precede(Signals *signals, const Task *task);
void signals_drop(Signals *signals);

#endif
