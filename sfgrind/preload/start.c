/* Tells the tool that the preload is in place, before any other constructor runs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/wrap.h"

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): glibc's names
extern char __libc_single_threaded __attribute__((weak));
extern const uint32_t _thread_db_sizeof_pthread __attribute__((weak));
extern void _dl_get_tls_static_info(size_t *size, size_t *alignment) __attribute__((weak));
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

__attribute__((constructor)) static void greet_tool(void)
{
   enum { USUAL_CONTROL_BLOCK_SIZE = 2304 };
   size_t tls_size = 0, alignment;
   if (_dl_get_tls_static_info)
      _dl_get_tls_static_info(&tls_size, &alignment);
   request3(REQUEST_HELLO, tls_size,
            &_thread_db_sizeof_pthread ? _thread_db_sizeof_pthread : USUAL_CONTROL_BLOCK_SIZE,
            (Word)&__libc_single_threaded);
}
