/* Valgrind's tool interface, and the few things from its core that the interface leaves out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_VALGRIND_API_H
#define SFGRIND_TOOL_VALGRIND_API_H

#include "pub_tool_basics.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_clientstate.h"
#include "pub_tool_debuginfo.h"
#include "pub_tool_deduppoolalloc.h"
#include "pub_tool_errormgr.h"
#include "pub_tool_execontext.h"
#include "pub_tool_gdbserver.h"
#include "pub_tool_hashtable.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_oset.h"
#include "pub_tool_poolalloc.h"
#include "pub_tool_replacemalloc.h"
#include "pub_tool_seqmatch.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"
#include "pub_tool_wordfm.h"
#include "pub_tool_xarray.h"

/* This one relies on those above. */
#include "pub_tool_addrinfo.h"

#include "libvex_guest_amd64.h"

#include "port/port.h"

/* The same in every release from 3.19 on. */
extern Bool VG_(clo_read_inline_info);
extern Bool VG_(clo_trace_children), VG_(clo_error_limit);
extern void VG_(demangle)(Bool cxx, Bool z, const HChar *symbol, const HChar **result);
extern Bool VG_(clo_demangle);
extern const HChar *VG_(clo_extra_debuginfo_path);
extern Int VG_(clo_gen_suppressions);
extern SysRes VG_(am_mmap_file_float_valgrind)(SizeT size, UInt protection, Int file,
                                               Off64T offset);
extern SizeT tinfl_decompress_mem_to_mem(void *out, SizeT out_size, const void *in, SizeT in_size,
                                         int flags);
extern Bool VG_(maybe_Z_demangle)(const HChar *symbol, const HChar **object, const HChar **function,
                                  Bool *is_wrapper, Int *tag, Int *priority);
extern enum { FAIR_SCHED_NO, FAIR_SCHED_YES, FAIR_SCHED_TRY } VG_(clo_fair_sched);
extern Bool VG_(get_fnname_raw)(DiEpoch epoch, Addr address, const HChar **name);
extern SysRes VG_(pread)(Int file, void *buffer, Int count, OffT offset);
extern VexControl vex_control;
extern HChar *private_LibVEX_alloc_first, *private_LibVEX_alloc_curr;
extern void VG_(vg_yield)(void);
extern Int VG_(DebugInfo_syms_howmany)(const DebugInfo *object);
extern void VG_(DebugInfo_syms_getidx)(const DebugInfo *object, Int index, void *addresses,
                                       UInt *size, const HChar **name, const HChar ***aliases,
                                       Bool *is_text, Bool *is_ifunc, Bool *is_global);
extern Int VG_(count_living_threads)(void);
extern UInt VG_(debuginfo_generation)(void);
extern Addr *VG_(get_ExeContext_StackTrace)(ExeContext *context);
extern Int VG_(getsockname)(Int socket, struct vki_sockaddr *name, Int *length);
extern Int VG_(getpeername)(Int socket, struct vki_sockaddr *name, Int *length);
extern Int VG_(getsockopt)(Int socket, Int level, Int option, void *value, Int *length);

#define GUEST_OFFSET(name) ((Int)offsetof(VexGuestAMD64State, guest_##name))

/* Whether `text` matches one of a NULL-terminated list of patterns with * and ?. */
static inline bool matches_any(const HChar *const *patterns, const HChar *text)
{
   while (*patterns && !VG_(string_match)(*patterns, text))
      patterns++;
   return *patterns != NULL;
}

/* The same for patterns in which `part` takes the place of a %s. */
static inline bool matches_any_form(const HChar *const *forms, const HChar *part, const HChar *text)
{
   bool matched = false;
   for (; *forms && !matched; forms++) {
      HChar *pattern = VG_(malloc)("pattern", VG_(strlen)(*forms) + VG_(strlen)(part) + 1);
      VG_(sprintf)(pattern, *forms, part);
      matched = VG_(string_match)(pattern, text);
      VG_(free)(pattern);
   }
   return matched;
}

#endif
