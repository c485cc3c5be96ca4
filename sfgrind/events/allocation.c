/* malloc and its kin.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/allocation.h"
#include "events/call_access.h"
#include "events/mappings.h"
#include "events/threads.h"
#include "process/heap.h"

/* A freed block is held back for a while, so that a task which uses it in parallel with the free
 * still finds that write in its history. */
enum { QUARANTINE_BYTES = 4 << 20, BLOCK_OVERHEAD = 256, LARGEST_LEFT_IN_HISTORY = 1024 };
enum { LARGEST_ALIGNMENT = 16 << 20, SMALLEST_UNTOUCHED_CALLOC = 256 << 10 };

static Block *oldest_freed, *newest_freed;
static SizeT freed_bytes;

static void add_block(HeapKind kind, Range range)
{
   heap_add(kind, range, VG_(record_ExeContext)(running_thread->tid, 0));
   memory_recycle(range);
}

static void remove_block(HeapKind kind, Block *block)
{
   /* What malloc hands out again is recycled then. */
   if (kind != HEAP_MALLOC || block_size(block) > LARGEST_LEFT_IN_HISTORY)
      memory_recycle(block->range);
   heap_remove(kind, block);
}

static void *allocate(ThreadId tid, SizeT size, SizeT alignment)
{
   thread_switch_to(tid);
   if ((SSizeT)size < 0 || alignment > LARGEST_ALIGNMENT || alignment & (alignment - 1))
      return NULL;
   void *memory = VG_(cli_malloc)(SF_MAX(alignment, VG_(clo_alignment)), size);
   if (memory)
      add_block(HEAP_MALLOC, (Range){(Addr)memory, (Addr)memory + size});
   return memory;
}

static void give_back(Block *block)
{
   void *memory = (void *)block->range.start;
   remove_block(HEAP_MALLOC, block);
   VG_(cli_free)(memory);
}

static void quarantine(Block *block)
{
   *(oldest_freed ? &newest_freed->next_freed : &oldest_freed) = block;
   newest_freed = block;
   freed_bytes += block_size(block) + BLOCK_OVERHEAD;
   while (freed_bytes > QUARANTINE_BYTES && oldest_freed != block) {
      Block *oldest = oldest_freed;
      oldest_freed = oldest->next_freed;
      freed_bytes -= block_size(oldest) + BLOCK_OVERHEAD;
      give_back(oldest);
   }
}

/* A bad free is for Memcheck to report. */
static void on_free(ThreadId tid, void *memory)
{
   thread_switch_to(tid);
   Block *block = heap_live_block(HEAP_MALLOC, (Addr)memory);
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

/* Before Valgrind 3.21 the preload settles realloc(p, 0) without asking the tool. */
static bool zero_bytes_free(void)
{
#ifdef SFGRIND_HAVE_REALLOC_ZERO_OPTION
   return VG_(clo_realloc_zero_bytes_frees);
#else
   return true;
#endif
}

static void *on_realloc(ThreadId tid, void *old, SizeT size)
{
   if (!old)
      return allocate(tid, size, 0);
   if (!size && zero_bytes_free()) {
      on_free(tid, old);
      return NULL;
   }
   const Block *block = heap_live_block(HEAP_MALLOC, (Addr)old);
   void *memory = block ? allocate(tid, size, 0) : NULL;
   if (!memory)
      return NULL;
   SizeT kept = SF_MIN(size, block_size(block));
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
   const Block *block = heap_live_block(HEAP_MALLOC, (Addr)memory);
   return block ? block_size(block) : 0;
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

void custom_block_allocate(Range range)
{
   for (Block *old; (old = heap_first_block_from(HEAP_CUSTOM, range.start))
                    && (old->range.start <= range.start || old->range.start < range.end);)
      remove_block(HEAP_CUSTOM, old);
   add_block(HEAP_CUSTOM, range);
}

/* The allocator may keep its own lists in the block, so the write is not remembered. */
void custom_block_free(Addr start)
{
   Block *block = heap_live_block(HEAP_CUSTOM, start);
   if (!block)
      return;
   access_by_free(block->range);
   remove_block(HEAP_CUSTOM, block);
}

void custom_block_resize(Addr start, SizeT size)
{
   Block *block = heap_live_block(HEAP_CUSTOM, start);
   if (!block)
      return;
   Addr old_end = block->range.end, end = start + size;
   memory_recycle((Range){SF_MIN(old_end, end), SF_MAX(old_end, end)});
   const Block *next = heap_first_block_from(HEAP_CUSTOM, SF_MAX(old_end, start + 1));
   block->range.end = next ? SF_MIN(end, next->range.start) : end;
}

void allocation_register(void)
{
   heap_start();
   VG_(needs_malloc_replacement)(on_malloc, on_malloc, on_aligned_new, on_malloc, on_aligned_new,
                                 on_memalign, on_calloc, on_free, on_free, on_aligned_delete,
                                 on_free, on_aligned_delete, on_realloc, on_usable_size, 0);
}

UWord allocator_call_from_code(UWord *args)
{
   typedef UWord Handler(ThreadId tid, UWord first, UWord second, UWord third);
   return ((Handler *)args[1])(running_thread->tid, args[2], args[3], args[4]);
}
