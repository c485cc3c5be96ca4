/* The only calls that the portable core makes upward, beside port.h's memory and maps. The tool
 * answers them in tool/, and the unit tests in tests/unit/host.c.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PORT_HOST_H
#define SFGRIND_PORT_HOST_H

#include "port/port.h"

/* The running thread's stack. */
Where *host_stack(void);
/* Whether the page at this address is mapped from a file and cannot be written. */
bool host_is_read_only(uintptr_t address);
/* Whether the aligned word holds the address of the program's memory. */
bool host_holds_pointer(uintptr_t word);
/* The chosen engine does not take the Construct. `used` has a bit for each construct so far, this
 * one included. `left_out` is where order was left out, or NULL if the construct is being met now.
 */
void host_refuse(unsigned construct, uint32_t used, Where *left_out);

#endif
