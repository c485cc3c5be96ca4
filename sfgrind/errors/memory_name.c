/* Naming by the debug information, else by the symbols, else by where the memory lies.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/memory_name.h"
#include "debuginfo/source_variable.h"
#include "errors/place.h"
#include "errors/symbol.h"
#include "process/code.h"
#include "process/heap.h"
#include "process/stand_in.h"

/* Threads differ in the frames below their runtime's, and the C++ library's differ by call. */
static UWord allocation_identity(ExeContext *stack)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   UWord hash = place_identity(stack);
   bool above_place = false;
   for (Int i = 0; i < VG_(get_ExeContext_n_ips)(stack); i++) {
      if (above_place && code_class(ips[i]) != CODE_USER)
         break;
      hash = above_place ? hash_pair(hash, ips[i]) : hash;
      above_place |= ips[i] == place_ip(stack);
   }
   return hash;
}

static const HChar *data_symbol(Addr address, PtrdiffT *offset)
{
   const HChar *symbol;
   return VG_(get_datasym_and_offset)(VG_(current_DiEpoch)(), address, &symbol, offset) ? symbol
                                                                                        : NULL;
}

static void name_variable(MemoryName *name, const SourceVariable *variable, const Block *block,
                          Addr address)
{
   PtrdiffT offset;
   bool is_global = variable->static_address && !*variable->function && !*variable->module;
   const HChar *symbol = is_global ? data_symbol(variable->static_address, &offset) : NULL;
   symbol = symbol && !offset ? symbol : is_global ? variable->symbol : "";
   /* Only the symbol has the namespaces and classes around it. */
   name->variable = symbol[0] == '_' && (symbol[1] == 'Z' || symbol[1] == 'R')
                    && VG_(clo_demangle) ? symbol_as_written(symbol) : phrase("%s", variable->name);
   const Path *path = &variable->path;
   name->expression = phrase("%s%s", name->variable.text, path->text);
   name->shape = path->is_container ? SHAPE_CONTAINER
                 : path->is_element ? SHAPE_ELEMENT
                 : path->text[0]    ? SHAPE_MEMBER
                                    : SHAPE_SCALAR;
   Phrase function = symbol_as_written(variable->function);
   Addr owner = function.text[0] || variable->static_address ? 0 : source_frame_owner(address);
   function = owner ? place_outer_function(owner) : function;
   name->identity = hash_text(hash_text(variable->static_address, function.text), variable->name);
   const HChar *expression = name->expression.text;
   if (*variable->module && !*variable->function)
      name->text = phrase("%s of module %s", expression, variable->module);
   else if (block)
      name->text = phrase("%s, in the block allocated at %s", expression,
                          place_text(block->allocated_at).text);
   else if (is_global || path->is_indirect)
      name->text = name->expression;
   else
      name->text = phrase("the %s %s%s%s", variable->static_address ? "static" : "local",
                          expression, function.text[0] ? " of " : "", function.text);
}

static void name_block(MemoryName *name, const Block *block, Addr address, SizeT size)
{
   SizeT offset = address - block->range.start;
   bool is_element = size > 1 && size <= sizeof(Addr) && size < block_size(block)
                     && offset % size == 0 && block_size(block) % size == 0;
   Phrase part =
      is_element ? phrase("%lu-byte element %lu", size, offset / size) : phrase("byte %lu", offset);
   name->text =
      phrase("%s of the block allocated at %s", part.text, place_text(block->allocated_at).text);
}

static void name_symbol(MemoryName *name, const HChar *symbol, Addr address, PtrdiffT offset)
{
   bool in_module = VG_STREQN(2, symbol, "__") && VG_(strstr)(symbol, "_MOD_");
   Phrase whole = symbol_as_written(symbol);
   HChar *colons = in_module ? VG_(strstr)(whole.text, "::") : NULL;
   name->variable = name->expression = colons ? phrase("%s", colons + 2) : whole;
   if (colons) {
      *colons = 0;
      whole = phrase("%s of module %s", name->variable.text, whole.text);
   }
   name->text = offset ? phrase("byte %ld of %s", offset, whole.text) : whole;
   name->identity = address - offset;
}

static void name_by_region(MemoryName *name, Addr address)
{
   Addr owner = source_frame_owner(address);
   const HChar *object;
   if (owner) {
      Phrase function = place_outer_function(owner);
      name->text = function.text[0] ? phrase("a local of %s", function.text)
                                    : phrase("a local of the function at 0x%lX", owner);
   } else if (VG_(DebugInfo_sect_kind)(&object, address) != Vg_SectUnknown) {
      const HChar *slash = VG_(strrchr)(object, '/');
      name->text = phrase("static data of %s", slash ? slash + 1 : object);
   }
}

MemoryName memory_name(Addr address, SizeT size, Addr ip)
{
   MemoryName name = {0};
   if (stand_in_describe(address)) {
      name.identity = address;
      return name;
   }
   const Block *block = heap_block_at(address);
   name.is_on_heap = block != NULL;
   name.allocation = block ? allocation_identity(block->allocated_at) : 0;
   SourceVariable variable;
   PtrdiffT offset;
   const HChar *symbol;
   if (source_variable_find(address, ip, &variable))
      name_variable(&name, &variable, block, address);
   else if (block)
      name_block(&name, block, address, size);
   else if ((symbol = data_symbol(address, &offset)))
      name_symbol(&name, symbol, address, offset);
   else
      name_by_region(&name, address);
   return name;
}

void memory_describe(Report *report, Addr address, const MemoryName *name)
{
   const HChar *words = stand_in_describe(address);
   const Block *block = heap_block_at(address);
   if (words) {
      report_remark(report, NULL, "%s", words);
   } else if (block) {
      report_remark(report, block->freed_at ? block->freed_at : block->allocated_at,
                    "Address 0x%lx is %'lu bytes inside a block of size %'lu %s", address,
                    address - block->range.start, block_size(block),
                    block->freed_at ? "free'd" : "alloc'd");
      if (block->freed_at)
         report_remark(report, block->allocated_at, "Block was alloc'd at");
   } else if (!name->variable.text[0] && !source_frame_owner(address)) {
      report_core_description(report, address);
   }
}

UWord memory_extent_number(Addr address)
{
   const Block *block = heap_block_at(address);
   PtrdiffT offset;
   return block ? block->range.start : data_symbol(address, &offset) ? address - offset : address;
}
