/* Starting a request creates a future, which touches the buffers and ends at once. Whoever learns
 * that the request is complete gets the future.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/mpi_requests.h"
#include "errors/notes.h"
#include "errors/text.h"
#include "events/frames.h"
#include "history/history.h"
#include "process/memory.h"
#include "process/mpi_call.h"
#include "process/site.h"
#include "process/thread.h"
#include "verdict/unknown_runtime.h"

typedef struct {
   UWord number, handle;
   Task *future; /* from a start to its wait */
   /* Only a persistent request has these. */
   ExeContext *created_at;
   MpiBuffers buffers;
} Request;

static PortMap by_number, by_handle;
static PortMap users_operations;
static bool was_initialised, was_intercepted;

static void touch_layout(const MpiLayout *layout, bool is_write, ExeContext *stack)
{
   if (layout->is_incomplete)
      not_checked("a buffer of %s, whose datatype is of an unknown kind or has too many pieces",
                  mpi_call_of_stack(stack));
   Access access = {.is_write = is_write};
   for (size_t i = 0; i < layout->count && !thread_ignores(is_write); i++) {
      Range span = layout->spans[i];
      if (span.start >= span.end || !memory_is_mapped(span)) {
         not_checked("a buffer of %s that is not all in the program's memory",
                     mpi_call_of_stack(stack));
         return;
      }
      if (access.size != span.end - span.start) {
         access.size = span.end - span.start;
         access.site = site_for_stack(stack, access.size, is_write);
      }
      access.address = span.start;
      history_access(&access);
   }
}

static void touch(const MpiBuffers *buffers, ExeContext *stack)
{
   touch_layout(&buffers->read, false, stack);
   touch_layout(&buffers->written, true, stack);
}

static void get_future(const Request *request)
{
   if (request->future && model.task)
      task_get(model.task, request->future);
}

/* Unlike an annotated future, this one is known to have no further get. */
static void drop_future(Request *request)
{
   task_release(request->future);
   request->future = NULL;
}

static void start(Request *request, const MpiBuffers *buffers, ExeContext *started_at)
{
   drop_future(request);
   bool touches = buffers->read.count || buffers->written.count || buffers->read.is_incomplete
                  || buffers->written.is_incomplete;
   if (!touches || !model.task || model.task->run->ignoring || running_thread->in_handlers)
      return;
   /* A buffer may lie in a frame that returns too soon. */
   stack_note_use();
   Task *future = request->future = task_declare(model.task, TASK_FUTURE, NULL, NULL, started_at);
   task_enter(future);
   future->run->stack_top = 0; /* no frame is its own */
   touch(buffers, request->created_at ? request->created_at : started_at);
   task_suspend();
   task_end(future);
}

static void forget_handle(const Request *request)
{
   if (port_map_find(&by_handle, request->handle) == request)
      port_map_remove(&by_handle, request->handle);
}

/* MPI may hand a handle out again before the thread whose wait freed it has said so. */
static void set_handle(Request *request, UWord handle)
{
   forget_handle(request);
   request->handle = handle;
   port_map_remove(&by_handle, handle);
   port_map_add(&by_handle, handle, request);
}

static MpiLayout copy_layout(MpiLayout layout)
{
   const Range *spans = layout.spans;
   layout.spans = VG_(malloc)("mpi", layout.count * sizeof(Range));
   VG_(memcpy)(layout.spans, spans, layout.count * sizeof(Range));
   return layout;
}

static void create(Addr function, const MpiBuffers *buffers, UWord handle)
{
   static UWord created;
   Request *request = port_alloc(MEMORY_TOOL, sizeof *request);
   request->number = ++created;
   port_map_add(&by_number, request->number, request);
   set_handle(request, handle);
   if (mpi_function_at(function)->call.mode == MODE_PERSISTENT) {
      request->created_at = mpi_stack_of_call(function);
      request->buffers = (MpiBuffers){copy_layout(buffers->read), copy_layout(buffers->written)};
   } else {
      start(request, buffers, mpi_stack_of_call(function));
   }
}

static void complete_and_destroy(void *value)
{
   Request *request = value;
   get_future(request);
   drop_future(request);
   forget_handle(request);
   if (request->created_at) {
      VG_(free)(request->buffers.read.spans);
      VG_(free)(request->buffers.written.spans);
   }
   port_free(MEMORY_TOOL, request, sizeof *request);
}

static void complete(Request *request, Completion completion)
{
   if (completion == COMPLETION_KEEPS_HANDLE) {
      get_future(request);
   } else if (request->created_at) {
      get_future(request);
      drop_future(request);
   } else if (completion == COMPLETION_FREES_HANDLE) {
      complete_and_destroy(port_map_remove(&by_number, request->number));
   }
}

/* The program may learn from a later message that it is complete, which nothing here can see. */
static void free_request(Request *request)
{
   if (request->future && !request->future->got)
      not_checked("the buffer of a pending MPI request, from its MPI_Request_free on");
   complete_and_destroy(port_map_remove(&by_number, request->number));
}

static bool identify(Addr entry, MpiCall *call)
{
   was_intercepted = true;
   const MpiFunction *function = mpi_function_at(entry);
   if (function->kind == FUNCTION_ONE_SIDED)
      not_checked("MPI's one-sided communication: what it does to windows and to its buffers");
   else if (function->kind == FUNCTION_UNMODELLED)
      not_checked("the buffer of %s, for which sfgrind has no model", function->name);
   else if (function->kind == FUNCTION_EXTENSION)
      unknown_runtime_met(
         DOUBT_MPI_BUFFERS,
         phrase("the program calls %s, for which sfgrind has no model", function->name).text);
   *call = function->call;
   return function->kind == FUNCTION_MODELLED;
}

static void handle_event_of_request(const UWord *args)
{
   Request *request = port_map_find(&by_number, args[args[0] == TELL_STARTED ? 2 : 1]);
   if (!request)
      return;
   if (args[0] == TELL_COMPLETE) {
      complete(request, args[2]);
   } else if (args[0] == TELL_FREED) {
      free_request(request);
   } else if (request->created_at) {
      set_handle(request, args[3]);
      start(request, &request->buffers, mpi_stack_of_call(args[1]));
   }
}

UWord handle_mpi_message(const UWord *args)
{
   const Request *found;
   switch (args[0]) {
   case ASK_IS_USERS_CODE:
      return code_class(args[1]) <= CODE_TEMPLATE;
   case ASK_IDENTIFY:
      return identify(args[1], (MpiCall *)args[2]);
   case ASK_IS_CHECKED:
      return thread_is_checked();
   case ASK_IS_OPERATION:
      return port_map_find(&users_operations, args[1]) != NULL;
   case ASK_FIND:
      found = port_map_find(&by_handle, args[1]);
      return found ? found->number : 0;
   case TELL_OPERATION:
      port_set_add(&users_operations, args[1]);
      break;
   case TELL_ACCESS:
      if (thread_is_checked())
         touch((const MpiBuffers *)args[2], mpi_stack_of_call(args[1]));
      break;
   case TELL_CREATED:
      create(args[1], (const MpiBuffers *)args[2], args[3]);
      break;
   case TELL_FINALIZED:
      port_map_clear(&by_number, complete_and_destroy);
      break;
   case TELL_NOT_CHECKED:
      not_checked("%s", (const HChar *)args[1]);
      break;
   default:
      handle_event_of_request(args);
   }
   return 0;
}

/* Stand-ins for MPI in serial programs have no profiling interface. */
void mpi_note_function(const HChar *name)
{
   was_initialised |= VG_STREQ(name, "PMPI_Init") || VG_STREQ(name, "PMPI_Init_thread")
                      || VG_STREQ(name, "PMPI_Session_init");
}

void mpi_report_unseen(void)
{
   if (was_initialised && !was_intercepted && checking_enabled)
      not_checked("MPI's buffers: the library is statically linked, or is neither libmpi.so nor "
                  "libmpich.so");
}
