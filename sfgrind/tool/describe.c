/* Descriptions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool/describe.h"
#include "model/worksharing.h"
#include "tool/code.h"

static const struct {
   const HChar *kind, *noun, *origin;
} words[TASK_KINDS] = {
   [TASK_ROOT] = {"root", "the root task", NULL},
   [TASK_SPAWN] = {"spawn", "task", "was spawned"},
   [TASK_ASYNC] = {"async", "task", "is an async, declared"},
   [TASK_FUTURE] = {"future", "task", "is a future, created"},
   [TASK_THREAD] = {"thread", "task", "is a thread, created"},
   [TASK_IMPLICIT] = {"implicit task", "OpenMP thread", "runs the parallel region"},
   [TASK_EXPLICIT] = {"task", "task", "comes from the OpenMP task directive"},
   [TASK_TEAM] = {"team", "OpenMP team", "runs the teams region"},
   [TASK_JOB] = {"job", "task", "is a pool's job, pushed"},
   [TASK_CALL] = {"call", "task", "is a call, made"},
};

static const HChar *const chunk_constructs[CHUNK_KINDS] = {"loop", "sections construct",
                                                           "single construct"};

static Phrase phrase(const HChar *format, ...) PRINTF_CHECK(1, 2);
static Phrase phrase(const HChar *format, ...)
{
   Phrase made;
   va_list arguments;
   va_start(arguments, format);
   VG_(vsnprintf)(made.text, sizeof made.text, format, arguments);
   va_end(arguments);
   return made;
}

const HChar *task_kind_name(const Task *task)
{
   return words[task->kind].kind;
}

Phrase describe_task(const Task *task)
{
   if (task->kind == TASK_ROOT)
      return phrase("%s", words[task->kind].noun);
   bool in_team = task->kind == TASK_IMPLICIT || task->kind == TASK_TEAM;
   return phrase("%s %lu", words[task->kind].noun, in_team ? task->thread_number : task->number);
}

Phrase describe_strand(const Strand *strand, bool blurred)
{
   const Chunk *chunk = strand->chunk;
   Phrase task = describe_task(strand->task);
   if (!chunk)
      return task;
   if (chunk->kind == CHUNK_SINGLE)
      return phrase("a single block on %s", task.text);
   if (blurred)
      return phrase("a %s on %s", chunk->kind == CHUNK_SECTION ? "section" : "loop chunk",
                    task.text);
   if (chunk->kind == CHUNK_SECTION)
      return phrase("section %ld on %s", chunk->first, task.text);
   return phrase("the loop chunk from iteration %ld on %s", chunk->first, task.text);
}

Phrase capitalised(Phrase made)
{
   if (made.text[0] >= 'a' && made.text[0] <= 'z')
      made.text[0] += 'A' - 'a';
   return made;
}

void describe_origin(Report *report, const Task *task)
{
   if (task->where)
      report_remark(report, task->where, "%s %s", capitalised(describe_task(task)).text,
                    words[task->kind].origin);
}

void describe_strand_origin(Report *report, const Strand *strand)
{
   if (strand->chunk && strand->chunk->construct)
      report_remark(report, strand->chunk->construct, "%s took its work from the %s",
                    capitalised(describe_task(strand->task)).text,
                    chunk_constructs[strand->chunk->kind]);
   else
      describe_origin(report, strand->task);
}

static bool is_plumbing(Addr ip)
{
   return code_class(ip) == CODE_RUNTIME || code_is_task_runner(ip);
}

ExeContext *without_runtime_frames(ExeContext *stack)
{
   Int count = VG_(get_ExeContext_n_ips)(stack), kept = 0;
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   Addr *shown = VG_(malloc)("stack", count * sizeof(Addr));
   for (Int i = 0; i < count; i++)
      if (!is_plumbing(ips[i]))
         shown[kept++] = ips[i];
   if (kept && kept < count)
      stack = VG_(make_ExeContext_from_StackTrace)(shown, kept);
   VG_(free)(shown);
   return stack;
}

Addr place_ip(ExeContext *stack)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   Addr fallback = 0;
   for (Int i = 0; i < VG_(get_ExeContext_n_ips)(stack); i++) {
      CodeClass class = code_class(ips[i]);
      if (class == CODE_USER && !code_is_prebuilt(ips[i]) && !is_plumbing(ips[i]))
         return ips[i];
      if (class == CODE_RUNTIME && fallback)
         break;
      fallback = !fallback && class <= CODE_TEMPLATE ? ips[i] : fallback;
   }
   return fallback ? fallback : ips[0];
}

/* The core tells of inlined frames only as text; the XML form is the one that can be taken apart.
 * The text lasts until the next description. */
static const HChar *place_frame(ExeContext *stack)
{
   DiEpoch epoch = VG_(get_ExeContext_epoch)(stack);
   Addr ip = place_ip(stack);
   Bool xml = VG_(clo_xml);
   VG_(clo_xml) = True;
   InlIPCursor *cursor = VG_(new_IIPC)(epoch, ip);
   const HChar *frame;
   do
      frame = VG_(describe_IP)(epoch, ip, cursor);
   while (VG_(strstr)(frame, "<dir>/usr/")
              && VG_(strstr)(frame, "/include") && VG_(next_IIPC)(cursor));
   VG_(delete_IIPC)(cursor);
   VG_(clo_xml) = xml;
   return frame;
}

static const HChar *element(const HChar *frame, const HChar *name, Int *length)
{
   const HChar *start = VG_(strstr)(frame, phrase("<%s>", name).text);
   if (!start)
      return NULL;
   start += VG_(strlen)(name) + 2;
   *length = (Int)VG_(strcspn)(start, "<");
   return start;
}

static Phrase element_text(const HChar *frame, const HChar *name)
{
   static const HChar *const entities[] = {"&amp;", "&lt;", "&gt;"};
   Phrase made = {{0}};
   Int length = 0;
   const HChar *at = element(frame, name, &length);
   for (size_t in = 0, out = 0; in < (size_t)length && out + 1 < sizeof made.text; in++, out++) {
      made.text[out] = at[in];
      for (size_t i = 0; i < SF_COUNT(entities); i++)
         if (VG_STREQN(VG_(strlen)(entities[i]), &at[in], entities[i])) {
            made.text[out] = "&<>"[i];
            in += VG_(strlen)(entities[i]) - 1;
            break;
         }
   }
   return made;
}

Phrase place_text(ExeContext *stack)
{
   const HChar *frame = place_frame(stack);
   Phrase file = element_text(frame, "file"), function = element_text(frame, "fn");
   if (file.text[0])
      return phrase("%s:%s", file.text, element_text(frame, "line").text);
   return function.text[0] ? phrase("0x%lX in %s", place_ip(stack), function.text)
                           : phrase("0x%lX", place_ip(stack));
}

Phrase place_function(ExeContext *stack)
{
   return element_text(place_frame(stack), "fn");
}

UWord place_identity(ExeContext *stack)
{
   static const HChar *const parts[] = {"dir", "file", "line"};
   const HChar *frame = place_frame(stack);
   UWord hash = VG_(strstr)(frame, "<line>") ? 0 : place_ip(stack);
   for (size_t part = 0; part < SF_COUNT(parts); part++) {
      Int length = 0;
      const HChar *text = element(frame, parts[part], &length);
      for (Int i = 0; i < length; i++)
         hash = (hash ^ (UChar)text[i]) * 0x100000001B3U + part;
   }
   return hash;
}

void place_xml(XArray *xml, ExeContext *stack)
{
   static const HChar *const parts[] = {"fn", "dir", "file", "line", "obj"};
   const HChar *frame = place_frame(stack);
   for (size_t part = 0; part < SF_COUNT(parts); part++) {
      Int length = 0;
      const HChar *text = element(frame, parts[part], &length);
      if (!text)
         continue;
      VG_(xaprintf)(xml, "<%s>", parts[part]);
      VG_(addBytesToXA)(xml, text, length);
      VG_(xaprintf)(xml, "</%s>", parts[part]);
   }
}
