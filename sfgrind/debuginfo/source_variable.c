/* Searching the statics of an object, and the frames of every thread.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/source_variable.h"
#include "process/code.h"
#include "process/heap.h"

enum { MOST_FRAMES = 64, DEEPEST_SCOPE = 64 };

typedef struct {
   Die die;
   const HChar *function, *module;
   Addr address;
   SizeT size;
} Static;

/* What one walk over a unit finds. */
typedef struct {
   XArray *statics, *functions; /* of Static and of Die */
} Index;

typedef struct Object {
   struct Object *next;
   HChar *path;
   Dwarf *dwarf;
   Index *indexes; /* one for each unit, filled when it is needed */
} Object;

static Object *object_of(const DebugInfo *info)
{
   static Object *objects;
   if (!info)
      return NULL;
   const HChar *path = VG_(DebugInfo_get_filename)(info);
   PtrdiffT bias = VG_(DebugInfo_get_text_bias)(info);
   for (Object *object = objects; object; object = object->next)
      if (object->dwarf->bias == bias && VG_STREQ(object->path, path))
         return object;
   Object *object = VG_(malloc)("variables", sizeof *object);
   *object = (Object){objects, VG_(strdup)("variables", path), dwarf_read(path, bias), NULL};
   object->indexes = VG_(calloc)("variables", VG_(sizeXA)(object->dwarf->units) + 1, sizeof(Index));
   return objects = object;
}

static Object *object_with_code(Addr ip)
{
   return code_class(ip) > CODE_TEMPLATE
             ? NULL
             : object_of(VG_(find_DebugInfo)(VG_(current_DiEpoch)(), ip));
}

static Object *object_with_data(Addr address)
{
   const HChar *path;
   if (VG_(DebugInfo_sect_kind)(&path, address) == Vg_SectUnknown
           || data_class(address) != CODE_USER)
      return NULL;
   const DebugInfo *info = VG_(next_DebugInfo)(NULL);
   while (info && !VG_STREQ(VG_(DebugInfo_get_filename)(info), path))
      info = VG_(next_DebugInfo)(info);
   return object_of(info);
}

/* An outlined region's code belongs to the function around it. */
static bool is_outlined(const HChar *name)
{
   return !*name || VG_(strstr)(name, "_omp_fn") || VG_(strstr)(name, ".omp_");
}

static void index_scope(Index *index, Die scope, Static found, UInt depth)
{
   FOR_CHILDREN(die, scope)
   {
      Static inner = found;
      if (die.tag == TAG_VARIABLE) {
         Value location = die_value(die, AT_LOCATION);
         if (location.kind == VALUE_BLOCK
             && dwarf_evaluate(die.unit, location.bytes, &(Frame){0}, &inner.address)) {
            inner.die = die;
            inner.size = type_size(die_type(die));
            VG_(addToXA)(index->statics, &inner);
         }
      } else if (die.tag == TAG_MODULE) {
         inner.module = die_name(die);
      } else if (die.tag == TAG_FUNCTION) {
         inner.function = is_outlined(die_name(die)) ? found.function : die_name(die);
         if (die_value(die, AT_FRAME_BASE).kind)
            VG_(addToXA)(index->functions, &die);
      }
      if (die.has_children && depth < DEEPEST_SCOPE)
         index_scope(index, die, inner, depth + 1);
   }
}

static Die root_of(const Object *object, Word unit)
{
   return unit_root(*(Unit **)VG_(indexXA)(object->dwarf->units, unit));
}

static const Index *index_of(Object *object, Word unit)
{
   Index *index = &object->indexes[unit];
   if (!index->statics) {
      index->statics = VG_(newXA)(VG_(malloc), "variables", VG_(free), sizeof(Static));
      index->functions = VG_(newXA)(VG_(malloc), "variables", VG_(free), sizeof(Die));
      index_scope(index, root_of(object, unit), (Static){.function = "", .module = ""}, 0);
   }
   return index;
}

Die source_function_at(Addr ip)
{
   Object *object = object_with_code(ip);
   for (Word unit = 0; object && unit < VG_(sizeXA)(object->dwarf->units); unit++) {
      if (!die_covers(root_of(object, unit), ip))
         continue;
      XArray *functions = index_of(object, unit)->functions;
      for (Word i = 0; i < VG_(sizeXA)(functions); i++)
         if (die_covers(*(Die *)VG_(indexXA)(functions, i), ip))
            return *(Die *)VG_(indexXA)(functions, i);
   }
   return (Die){0};
}

/* Lists the calls from the innermost on. A block need not say where its code is. */
static UInt list_inlined(Die scope, Addr ip, Die *calls, UInt depth)
{
   FOR_CHILDREN(die, scope)
   {
      bool is_call = die.tag == TAG_INLINED && die_covers(die, ip);
      if (depth == DEEPEST_SCOPE || (!is_call && die.tag != TAG_BLOCK))
         continue;
      UInt count = list_inlined(die, ip, calls, depth + 1);
      if (is_call)
         calls[count++] = die;
      if (count)
         return count;
   }
   return 0;
}

Die source_inlined_at(Addr ip, UInt steps)
{
   Die calls[DEEPEST_SCOPE];
   UInt count = list_inlined(source_function_at(ip), ip, calls, 0);
   return steps < count ? calls[steps] : (Die){0};
}

/* Not the compiler's, nor the standard library's. */
static bool is_written_by_user(const HChar *name)
{
   return *name && *name != '.' && !VG_STREQN(2, name, "__") && !VG_STREQ(name, "this");
}

static bool among_statics(Object *object, const Target *target, SourceVariable *variable)
{
   for (Word unit = 0; object && unit < VG_(sizeXA)(object->dwarf->units); unit++) {
      XArray *statics = index_of(object, unit)->statics;
      for (Word i = 0; i < VG_(sizeXA)(statics); i++) {
         const Static *found = VG_(indexXA)(statics, i);
         if (!target->follows_pointers && target->address - found->address >= found->size)
            continue;
         *variable = (SourceVariable){.name = die_name(found->die),
                                      .function = found->function,
                                      .module = found->module,
                                      .symbol = die_linkage_name(found->die),
                                      .static_address = found->address};
         if (is_written_by_user(variable->name)
             && path_find(die_type(found->die), found->address, &(Frame){0}, target,
                          &variable->path))
            return true;
      }
   }
   return false;
}

typedef struct {
   Frame frame;
   const Target *target;
   SourceVariable *variable;
} FrameSearch;

static bool try_local(const FrameSearch *search, Die die, Addr start, const HChar *function)
{
   *search->variable =
      (SourceVariable){.name = die_name(die), .symbol = "", .function = function, .module = ""};
   return is_written_by_user(search->variable->name)
          && path_find(die_type(die), start, &search->frame, search->target,
                       &search->variable->path);
}

/* gcc hands a region its shared variables, or their addresses, in a record that has no name. */
static bool in_record(const FrameSearch *search, Die parameter, Addr record, const HChar *function)
{
   FOR_CHILDREN(member, type_bare(die_type(type_bare(die_type(parameter)))))
   {
      Path *path = &search->variable->path;
      if (member.tag != TAG_MEMBER
          || !try_local(search, member, record + die_value(member, AT_MEMBER_LOCATION).number,
                        function))
         continue;
      /* A pointer to one object is how the record shares the variable itself. */
      if (path->is_indirect && !search->target->block.start) {
         SizeT step = VG_STREQN(3, path->text, "[0]") ? 3 : VG_STREQN(2, path->text, "->");
         VG_(memmove)(path->text, path->text + step, sizeof path->text - step);
         path->text[0] = step == 1 ? '.' : path->text[0];
         path->is_indirect = false;
      }
      return true;
   }
   return false;
}

/* Optimised code tells where the record is by the arguments of the call that starts the region. */
static bool in_shared_record(const FrameSearch *search, Die call, const HChar *function)
{
   enum { IN_RSI = 0x54, IN_RDI };
   Value returns_to = die_value(call, call.tag == TAG_CALL_SITE ? AT_RETURN_PC : AT_LOW_PC);
   if (returns_to.number + call.unit->dwarf->bias != search->frame.ip + 1)
      return false;
   UWord region = 0, record = 0;
   FOR_CHILDREN(argument, call)
   {
      Bytes where = die_expression(argument, AT_LOCATION, 0);
      UInt place = bytes_number(&where, 1);
      if (place == IN_RSI || place == IN_RDI)
         dwarf_number(argument, call.tag == TAG_CALL_SITE ? AT_CALL_VALUE : AT_GNU_CALL_VALUE,
                      &search->frame, place == IN_RSI ? &record : &region);
   }
   Die outlined = region && record ? source_function_at(region) : (Die){0};
   if (!is_outlined(die_name(outlined)))
      return false;
   function = *die_name(outlined) ? die_name(outlined) : function;
   Die parameter = die_child(outlined);
   while (parameter.tag && parameter.tag != TAG_PARAMETER)
      parameter = die_sibling(parameter);
   return in_record(search, parameter, record, function);
}

static bool in_local(const FrameSearch *search, Die die, const HChar *function)
{
   /* What a callee fills in is said to be there only once the call returns. */
   for (Addr ip = search->frame.ip; ip <= search->frame.ip + 1; ip++) {
      Bytes location = die_expression(die, AT_LOCATION, ip);
      UWord start, record;
      bool is_static = dwarf_evaluate(die.unit, location, &(Frame){0}, &start);
      if (is_static || !dwarf_evaluate(die.unit, location, &search->frame, &start))
         continue;
      bool is_record = die.tag == TAG_PARAMETER && !*function && !is_written_by_user(die_name(die));
      if (is_record ? client_word(start, &record) && in_record(search, die, record, function)
                    : try_local(search, die, start, function))
         return true;
   }
   return false;
}

static bool in_scope(const FrameSearch *search, Die scope, const HChar *function, UInt depth)
{
   const Frame *frame = &search->frame;
   FOR_CHILDREN(die, scope)
   {
      if (die.tag == TAG_VARIABLE || die.tag == TAG_PARAMETER) {
         if (in_local(search, die, function))
            return true;
      } else if (die.tag == TAG_CALL_SITE || die.tag == TAG_GNU_CALL_SITE) {
         if (in_shared_record(search, die, function))
            return true;
      } else if ((die.tag == TAG_BLOCK || die.tag == TAG_INLINED) && depth < DEEPEST_SCOPE) {
         bool has_code = die_value(die, AT_RANGES).kind || die_value(die, AT_LOW_PC).kind;
         if ((!has_code || die_covers(die, frame->ip))
             && in_scope(search, die, die.tag == TAG_INLINED ? die_name(die) : function, depth + 1))
            return true;
      }
   }
   return false;
}

static UInt unwind(ThreadId tid, Frame frames[MOST_FRAMES])
{
   Addr ips[MOST_FRAMES], sps[MOST_FRAMES], fps[MOST_FRAMES];
   UInt count = VG_(get_StackTrace)(tid, ips, MOST_FRAMES, sps, fps, 0);
   for (UInt i = 0; i + 1 < count; i++)
      frames[i] = (Frame){.ip = ips[i], .sp = sps[i], .fp = fps[i], .end = sps[i + 1]};
   return count ? count - 1 : 0;
}

static bool in_frame(Frame frame, const Target *target, SourceVariable *variable)
{
   Die function = source_function_at(frame.ip);
   if (!function.tag)
      return false;
   frame.base = dwarf_frame_base(function, &frame);
   const HChar *name = die_name(function);
   return in_scope(&(FrameSearch){frame, target, variable}, function, is_outlined(name) ? "" : name,
                   0);
}

static bool in_thread(ThreadId tid, const Target *target, SourceVariable *variable)
{
   Frame frames[MOST_FRAMES];
   for (UInt i = 0, count = unwind(tid, frames); i < count; i++)
      if (in_frame(frames[i], target, variable))
         return true;
   return false;
}

static Frame frame_holding(Addr address)
{
   ThreadId tid;
   Addr lowest, highest;
   VG_(thread_stack_reset_iter)(&tid);
   while (VG_(thread_stack_next)(&tid, &lowest, &highest)) {
      if (address < lowest - VG_STACK_REDZONE_SZB || address > highest)
         continue;
      Frame frames[MOST_FRAMES];
      for (UInt i = 0, count = unwind(tid, frames); i < count; i++)
         if (address < frames[i].end)
            return frames[i];
   }
   return (Frame){0};
}

Addr source_frame_owner(Addr address)
{
   return frame_holding(address).ip;
}

/* Looks first for a variable that holds the address itself. Then it looks for a pointer that leads
 * there: in the frame or among the statics, in the running thread's frames, and for a heap block in
 * every thread's. */
bool source_variable_find(Addr address, Addr ip, SourceVariable *variable)
{
   const Block *block = heap_block_at(address);
   Target target = {address, block ? block->range : (Range){0}, false};
   Frame frame = frame_holding(address);
   if (!block && !frame.ip)
      /* The core misses the data of objects that have several writable segments. */
      return among_statics(object_with_data(address), &target, variable)
             || among_statics(object_with_code(ip), &target, variable);
   if (frame.ip && in_frame(frame, &target, variable))
      return true;
   /* A freed block's pointers may have been given other meanings. */
   target.follows_pointers = !block || !block->freed_at;
   ThreadId running = VG_(get_running_tid)(), tid;
   if (frame.ip ? in_frame(frame, &target, variable)
                : among_statics(object_with_code(ip), &target, variable))
      return true;
   if (running != VG_INVALID_THREADID && in_thread(running, &target, variable))
      return true;
   Addr lowest, highest;
   VG_(thread_stack_reset_iter)(&tid);
   while (block && VG_(thread_stack_next)(&tid, &lowest, &highest))
      if (tid != running && in_thread(tid, &target, variable))
         return true;
   return false;
}
