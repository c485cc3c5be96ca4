/* The table of MPI's functions. A row stands for the blocking call, and for the non-blocking,
 * persistent and large-count forms whose names and arguments the standard derives from it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/mpi_call.h"
#include "process/code.h"

typedef struct {
   const HChar *name;
   MpiPattern pattern;
   const HChar *signature;
} Row;

static const Row rows[] = {
   {"send", CALL_POINT_TO_POINT, "Sntd.c"},
   {"bsend", CALL_POINT_TO_POINT, "Sntd.c"},
   {"rsend", CALL_POINT_TO_POINT, "Sntd.c"},
   {"ssend", CALL_POINT_TO_POINT, "Sntd.c"},
   {"recv", CALL_POINT_TO_POINT, "Rnts.cu"},
   {"mrecv", CALL_POINT_TO_POINT, "Rntmu"},
   {"sendrecv", CALL_POINT_TO_POINT, "Sntd.Rnts.cu"},
   {"sendrecv_replace", CALL_POINT_TO_POINT, "Bntd.s.cu"},
   {"barrier", CALL_POINT_TO_POINT, "c"},
   {"reduce_local", CALL_ALLREDUCE, "SRnto"},
   {"file_read", CALL_POINT_TO_POINT, ".Rntu"},
   {"file_read_all", CALL_POINT_TO_POINT, ".Rntu"},
   {"file_read_shared", CALL_POINT_TO_POINT, ".Rntu"},
   {"file_read_ordered", CALL_POINT_TO_POINT, ".Rntu"},
   {"file_read_at", CALL_POINT_TO_POINT, "..Rntu"},
   {"file_read_at_all", CALL_POINT_TO_POINT, "..Rntu"},
   {"file_write", CALL_POINT_TO_POINT, ".Sntu"},
   {"file_write_all", CALL_POINT_TO_POINT, ".Sntu"},
   {"file_write_shared", CALL_POINT_TO_POINT, ".Sntu"},
   {"file_write_ordered", CALL_POINT_TO_POINT, ".Sntu"},
   {"file_write_at", CALL_POINT_TO_POINT, "..Sntu"},
   {"file_write_at_all", CALL_POINT_TO_POINT, "..Sntu"},
   {"bcast", CALL_BROADCAST, "Bntrc"},
   {"gather", CALL_GATHER, "SntRntrc"},
   {"gatherv", CALL_GATHER, "SntRNDtrc"},
   {"scatter", CALL_SCATTER, "SntRntrc"},
   {"scatterv", CALL_SCATTER, "SNDtRntrc"},
   {"allgather", CALL_ALLGATHER, "SntRntc"},
   {"allgatherv", CALL_ALLGATHER, "SntRNDtc"},
   {"alltoall", CALL_ALLTOALL, "SntRntc"},
   {"alltoallv", CALL_ALLTOALL, "SNDtRNDtc"},
   {"alltoallw", CALL_ALLTOALL, "SNDTRNDTc"},
   {"neighbor_allgather", CALL_NEIGHBOR_ALLGATHER, "SntRntc"},
   {"neighbor_allgatherv", CALL_NEIGHBOR_ALLGATHER, "SntRNDtc"},
   {"neighbor_alltoall", CALL_NEIGHBOR_ALLTOALL, "SntRntc"},
   {"neighbor_alltoallv", CALL_NEIGHBOR_ALLTOALL, "SNDtRNDtc"},
   {"neighbor_alltoallw", CALL_NEIGHBOR_ALLTOALL, "SNDTRNDTc"},
   {"reduce", CALL_REDUCE, "SRntorc"},
   {"allreduce", CALL_ALLREDUCE, "SRntoc"},
   {"scan", CALL_ALLREDUCE, "SRntoc"},
   {"exscan", CALL_EXSCAN, "SRntoc"},
   {"reduce_scatter", CALL_REDUCE_SCATTER, "SRNtoc"},
   {"reduce_scatter_block", CALL_REDUCE_SCATTER, "SRntoc"},
   {"pack", CALL_PACK, "SntR.p"},
   {"unpack", CALL_UNPACK, "S.pRnt"},
   {"start", CALL_START, "q"},
   {"startall", CALL_START, "kq"},
   {"wait", CALL_WAIT, "q"},
   {"waitall", CALL_WAIT, "kq"},
   {"waitany", CALL_WAIT, "kqi"},
   {"waitsome", CALL_WAIT, "kqji"},
   {"test", CALL_WAIT, "qf"},
   {"testall", CALL_WAIT, "kqf"},
   {"testany", CALL_WAIT, "kqif"},
   {"testsome", CALL_WAIT, "kqji"},
   {"request_get_status", CALL_GET_STATUS, "qf"},
   {"request_get_status_all", CALL_GET_STATUS, "kqf"},
   {"request_get_status_any", CALL_GET_STATUS, "kqif"},
   {"request_get_status_some", CALL_GET_STATUS, "kqji"},
   {"request_free", CALL_FREE_REQUEST, "q"},
   {"op_create", CALL_CREATE_OPERATION, "..o"},
   {"finalize", CALL_FINALIZE, ""},
};

static const HChar *const one_sided[] = {"win_create", "win_create_dynamic", "win_allocate*", NULL};
static const HChar *const unmodelled[] = {
   "psend_init",      "precv_init", "file_*_begin", "*pack_external", "*buffer_attach",
   "*_attach_buffer", "*_enqueue",  "stream_*send", "stream_*recv",   NULL};
static const HChar *const queries[] = {"query_*", "gpu_query_support", NULL};

static PortMap functions; /* by entry */

static bool cut_suffix(HChar *name, const HChar *suffix)
{
   SizeT length = VG_(strlen)(name), cut = VG_(strlen)(suffix);
   if (length <= cut || !VG_STREQ(name + length - cut, suffix))
      return false;
   name[length - cut] = 0;
   return true;
}

static const Row *row_for(const HChar *name)
{
   for (size_t i = 0; i < SF_COUNT(rows); i++)
      if (VG_STREQ(rows[i].name, name))
         return &rows[i];
   return NULL;
}

static const Row *row_for_any_mode(HChar *name, MpiMode *mode)
{
   HChar *verb = VG_(string_match)("file_*", name) ? name + VG_(strlen)("file_") : name;
   *mode = cut_suffix(name, "_init") ? MODE_PERSISTENT
           : *verb == 'i'            ? MODE_NONBLOCKING
                                     : MODE_BLOCKING;
   if (*mode == MODE_NONBLOCKING)
      VG_(memmove)(verb, verb + 1, VG_(strlen)(verb));
   return row_for(name);
}

/* A request takes the place of the status. A persistent collective has an info object before it. */
static void derive_signature(MpiCall *call, const Row *row)
{
   VG_(strcpy)(call->signature, row->signature);
   if (call->mode == MODE_BLOCKING)
      return;
   cut_suffix(call->signature, "u");
   bool has_peer = VG_(strpbrk)(call->signature, "ds");
   VG_(strcat)(call->signature, call->mode == MODE_PERSISTENT && !has_peer ? ".q" : "q");
}

/* `name` is in lower case and has no prefix. */
static MpiFunctionKind classify(HChar *name, MpiCall *call)
{
   call->has_large_counts = cut_suffix(name, "_c");
   if (matches_any(one_sided, name))
      return FUNCTION_ONE_SIDED;
   if (matches_any(unmodelled, name))
      return FUNCTION_UNMODELLED;
   const Row *row = row_for_any_mode(name, &call->mode);
   if (!row)
      return FUNCTION_PLAIN;
   call->pattern = row->pattern;
   derive_signature(call, row);
   return FUNCTION_MODELLED;
}

const MpiFunction *mpi_function_at(Addr entry)
{
   MpiFunction *function = port_map_find(&functions, entry);
   if (function)
      return function;
   function = port_alloc(MEMORY_TOOL, sizeof *function);
   port_map_add(&functions, entry, function);
   const HChar *symbol;
   if (!VG_(get_fnname_if_entry)(VG_(current_DiEpoch)(), entry, &symbol))
      return function;
   HChar *name = VG_(strdup)("mpi", symbol + (*symbol == 'P'));
   name[VG_(strcspn)(name, "@")] = 0;
   function->name = name;
   const HChar *prefix_end = VG_(strchr)(name, '_');
   HChar *lower = VG_(strdup)("mpi", prefix_end ? prefix_end + 1 : "");
   for (HChar *at = lower; *at; at++)
      *at = VG_(tolower)(*at);
   function->kind = classify(lower, &function->call);
   if (function->kind == FUNCTION_PLAIN
       && VG_(string_match)("MPIX_*", name) && !matches_any(queries, lower))
      function->kind = FUNCTION_EXTENSION;
   VG_(free)(lower);
   return function;
}

ExeContext *mpi_stack_of_call(Addr entry)
{
   enum { MOST_FRAMES_BETWEEN = 10 };
   Addr ips[VG_(clo_backtrace_size) + MOST_FRAMES_BETWEEN];
   UInt count = VG_(get_StackTrace)(VG_(get_running_tid)(), ips, SF_COUNT(ips), NULL, NULL, 0);
   UInt top = 0;
   while (top + 1 < count && code_class(ips[top + 1]) == CODE_RUNTIME)
      top++;
   ips[top] = entry;
   return VG_(make_ExeContext_from_StackTrace)(ips + top,
                                               SF_MIN(count - top, (UInt)VG_(clo_backtrace_size)));
}

const HChar *mpi_call_of_stack(ExeContext *stack)
{
   const MpiFunction *function = stack && functions.count
      ? port_map_find(&functions, VG_(get_ExeContext_StackTrace)(stack)[0]) : NULL;
   return function ? function->name : NULL;
}
