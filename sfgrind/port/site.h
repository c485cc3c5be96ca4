/* What the core knows of the code behind an access.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PORT_SITE_H
#define SFGRIND_PORT_SITE_H

#include "port/port.h"

/* Names that code, which only the host can read. Never 0. */
typedef uint32_t SiteId;
enum { SITE_BITS = 24 };

/* The same for all accesses of a site. */
typedef enum {
   ACCESS_FITS_ATOMIC = 1, /* an atomic load or store could compile to it */
   ACCESS_BLIND = 2,       /* half of an update of memory, whose result is not otherwise used */
   ACCESS_SUM = 4          /* and that only adds */
} AccessTrait;

#endif
