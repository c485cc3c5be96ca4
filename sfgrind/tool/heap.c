/* malloc and its kin.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool/heap.h"
#include "tool/access.h"
#include "tool/memory.h"
#include "tool/thread.h"

/* A freed block is held back for a while, so that a task which uses it in parallel with the free
 * still finds that write in its history. */
enum { QUARANTINE_BYTES = 4 << 20, BLOCK_OVERHEAD = 256 };
enum { LARGEST_ALIGNMENT = 16 << 20, SMALLEST_UNTOUCHED_CALLOC = 256 << 10 };

static OSet *blocks, *custom_blocks;
static const Block *last_found;
static Block *oldest_freed, *newest_freed;
static SizeT freed_bytes;

static Word compare_to_block(const void *key, const void *element)
{
   Addr address = *(const Addr *)key;
   const Block *block = element;
   return address < block->range.start
             ? -1
             : address > block->range.start && address >= block->range.end;
}

static SizeT size_of(const Block *block)
{
   return block->range.end - block->range.start;
}

const Block *heap_block_at(Addr address)
{
   const Block *custom =
      VG_(OSetGen_Size)(custom_blocks) ? VG_(OSetGen_Lookup)(custom_blocks, &address) : NULL;
   if (custom)
      return custom;
   if (!last_found || !range_holds(last_found->range, address))
      last_found = VG_(OSetGen_Lookup)(blocks, &address);
   return last_found && size_of(last_found) ? last_found : NULL;
}

static Block *live_block(OSet *set, Addr start)
{
   Block *block = VG_(OSetGen_Lookup)(set, &start);
   return block && block->range.start == start && !block->freed_at ? block : NULL;
}

static void add_block(OSet *set, Range range)
{
   Block *block = VG_(OSetGen_AllocNode)(set, sizeof *block);
   *block = (Block){.range = range,
                    .allocated_at = VG_(record_ExeContext)(running_thread->tid, 0),
                                        .allocator = task_hold(model.task)};
   VG_(OSetGen_Insert)(set, block);
   memory_recycle(range);
}

static void remove_block(OSet *set, Block *block)
{
   memory_recycle(block->range);
   task_release(block->allocator);
   VG_(OSetGen_Remove)(set, &block->range.start);
   VG_(OSetGen_FreeNode)(set, block);
   last_found = NULL;
}

static void *allocate(ThreadId tid, SizeT size, SizeT alignment)
{
   thread_switch_to(tid);
   if ((SSizeT)size < 0 || alignment > LARGEST_ALIGNMENT || alignment & (alignment - 1))
      return NULL;
   void *memory = VG_(cli_malloc)(SF_MAX(alignment, VG_(clo_alignment)), size);
   if (memory)
      add_block(blocks, (Range){(Addr)memory, (Addr)memory + size});
   return memory;
}

static void give_back(Block *block)
{
   void *memory = (void *)block->range.start;
   remove_block(blocks, block);
   VG_(cli_free)(memory);
}

static void quarantine(Block *block)
{
   *(oldest_freed ? &newest_freed->next_freed : &oldest_freed) = block;
   newest_freed = block;
   freed_bytes += size_of(block) + BLOCK_OVERHEAD;
   while (freed_bytes > QUARANTINE_BYTES && oldest_freed != block) {
      Block *oldest = oldest_freed;
      oldest_freed = oldest->next_freed;
      freed_bytes -= size_of(oldest) + BLOCK_OVERHEAD;
      give_back(oldest);
   }
}

/* A bad free is for Memcheck to report. */
static void on_free(ThreadId tid, void *memory)
{
   thread_switch_to(tid);
   Block *block = live_block(blocks, (Addr)memory);
   if (!block)
      return;
   block->freed_at = access_by_free(block->range);
   if (block->freed_at)
      quarantine(block);
   else
      give_back(block);
}

static void *on_malloc(ThreadId tid, SizeT size)
{
   return allocate(tid, size, 0);
}

/* Lets the kernel supply zero pages when they are first touched, as it would without the tool. */
static bool zero_pages(Addr start, Addr end)
{
   enum { DONT_NEED = 4 };
   Word result = __NR_madvise;
   __asm__ volatile("syscall"
                    : "+a"(result)
                    : "D"(start), "S"(end - start), "d"(DONT_NEED)
                    : "rcx", "r11", "memory");
   return result == 0;
}

static void *on_calloc(ThreadId tid, SizeT count, SizeT each)
{
   SizeT size;
   HChar *memory = __builtin_mul_overflow(count, each, &size) ? NULL : allocate(tid, size, 0);
   if (!memory)
      return NULL;
   Addr first_page = VG_PGROUNDUP(memory), last_page = VG_PGROUNDDN(memory + size);
   if (size < SMALLEST_UNTOUCHED_CALLOC || !zero_pages(first_page, last_page))
      return VG_(memset)(memory, 0, size);
   VG_(memset)((void *)last_page, 0, (Addr)memory + size - last_page);
   return VG_(memset)(memory, 0, first_page - (Addr)memory);
}

static void *on_realloc(ThreadId tid, void *old, SizeT size)
{
   if (!old)
      return allocate(tid, size, 0);
   const Block *block = live_block(blocks, (Addr)old);
   void *memory = block ? allocate(tid, size, 0) : NULL;
   if (!memory)
      return NULL;
   SizeT kept = SF_MIN(size, size_of(block));
   VG_(memcpy)(memory, old, kept);
   /* Under a lock, the copy passes on what earlier sections wrote. */
   if (model.task && model.task->run->locks)
      access_by_call((Range){(Addr)old, (Addr)old + kept}, false);
   on_free(tid, old);
   return memory;
}

static SizeT on_usable_size(ThreadId tid, void *memory)
{
   (void)tid;
   const Block *block = live_block(blocks, (Addr)memory);
   return block ? size_of(block) : 0;
}

static void on_aligned_delete(ThreadId tid, void *memory, SizeT alignment)
{
   (void)alignment;
   on_free(tid, memory);
}

#ifdef SFGRIND_HAVE_ORIG_ALIGN
static void *on_aligned_new(ThreadId tid, SizeT size, SizeT alignment, SizeT asked)
{
   (void)asked;
   return allocate(tid, size, alignment);
}

static void *on_memalign(ThreadId tid, SizeT alignment, SizeT asked, SizeT size)
{
   (void)asked;
   return allocate(tid, size, alignment);
}
#else
static void *on_aligned_new(ThreadId tid, SizeT size, SizeT alignment)
{
   return allocate(tid, size, alignment);
}

static void *on_memalign(ThreadId tid, SizeT alignment, SizeT size)
{
   return allocate(tid, size, alignment);
}
#endif

void heap_custom_allocate(Range range)
{
   for (;;) {
      Block *overlapping = VG_(OSetGen_Lookup)(custom_blocks, &range.start);
      if (!overlapping) {
         VG_(OSetGen_ResetIterAt)(custom_blocks, &range.start);
         overlapping = VG_(OSetGen_Next)(custom_blocks);
         if (!overlapping || overlapping->range.start >= range.end)
            break;
      }
      remove_block(custom_blocks, overlapping);
   }
   add_block(custom_blocks, range);
}

/* The allocator may keep its own lists in the block, so the write is not remembered. */
void heap_custom_free(Addr start)
{
   Block *block = live_block(custom_blocks, start);
   if (!block)
      return;
   access_by_free(block->range);
   remove_block(custom_blocks, block);
}

void heap_custom_resize(Addr start, SizeT size)
{
   Block *block = live_block(custom_blocks, start);
   if (!block)
      return;
   Addr old_end = block->range.end, end = start + size;
   memory_recycle((Range){SF_MIN(old_end, end), SF_MAX(old_end, end)});
   VG_(OSetGen_ResetIterAt)(custom_blocks, &old_end);
   const Block *next = VG_(OSetGen_Next)(custom_blocks);
   block->range.end = next && next != block ? SF_MIN(end, next->range.start) : end;
}

static OSet *new_block_set(void)
{
   enum { BLOCKS_PER_POOL = 1000 };
   return VG_(OSetGen_Create_With_Pool)(offsetof(Block, range), compare_to_block,
                                        VG_(malloc), "blocks",
                                            VG_(free), BLOCKS_PER_POOL, sizeof(Block));
}

void heap_register(void)
{
   blocks = new_block_set();
   custom_blocks = new_block_set();
   VG_(needs_malloc_replacement)(on_malloc, on_malloc, on_aligned_new, on_malloc, on_aligned_new,
                                 on_memalign, on_calloc, on_free, on_free, on_aligned_delete,
                                 on_free, on_aligned_delete, on_realloc, on_usable_size, 0);
}
