/* Compresses a file's blocks in spawned tasks with the system's zlib, which is neither annotated
 * nor rebuilt. Each task has its own stream; with --racy, all share one. gzip -d reads the output.
 *
 * usage: compress_blocks [--racy] INPUT OUTPUT
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <glib.h>
#include <sfgrind.h>
#include <zlib.h>

enum { BLOCK_SIZE = 256 * 1024, GZIP_WRAPPER = 16, MEMORY_LEVEL = 8 };

typedef struct {
   guint8 *input, *output;
   gsize input_size, output_size;
   z_stream *shared_stream; /* NULL if the task makes its own */
} Block;

static void open_stream(z_stream *stream)
{
   if (deflateInit2(stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER, MEMORY_LEVEL,
                    Z_DEFAULT_STRATEGY)
       != Z_OK)
      g_error("zlib cannot start a stream");
}

/* Each block becomes a gzip member, and a sequence of members is a gzip file. */
static void deflate_block(z_stream *stream, Block *block)
{
   deflateReset(stream);
   stream->next_in = block->input;
   stream->avail_in = block->input_size;
   stream->avail_out = deflateBound(stream, block->input_size);
   stream->next_out = block->output = g_malloc(stream->avail_out);
   if (deflate(stream, Z_FINISH) != Z_STREAM_END)
      g_error("zlib cannot compress a block");
   block->output_size = stream->total_out;
}

static void compress_block(void *arg)
{
   Block *block = arg;
   if (block->shared_stream) {
      deflate_block(block->shared_stream, block);
      return;
   }
   z_stream own = {0};
   open_stream(&own);
   deflate_block(&own, block);
   deflateEnd(&own);
}

static GString *compress_all(guint8 *input, gsize size, z_stream *shared_stream)
{
   gsize count = size / BLOCK_SIZE + 1;
   g_autofree Block *blocks = g_new0(Block, count);
   for (gsize i = 0; i < count; i++) {
      blocks[i].input = input + i * BLOCK_SIZE;
      blocks[i].input_size = MIN(BLOCK_SIZE, size - i * BLOCK_SIZE);
      blocks[i].shared_stream = shared_stream;
      SFGRIND_SPAWN_CALL(compress_block, &blocks[i]);
   }
   SFGRIND_SYNC();

   GString *output = g_string_new(NULL);
   for (gsize i = 0; i < count; i++) {
      g_string_append_len(output, (char *)blocks[i].output, (gssize)blocks[i].output_size);
      g_free(blocks[i].output);
   }
   return output;
}

static gboolean compress_file(const char *from, const char *to, gboolean racy, GError **error)
{
   g_autofree char *input = NULL;
   gsize size = 0;
   if (!g_file_get_contents(from, &input, &size, error))
      return FALSE;
   z_stream shared = {0};
   open_stream(&shared);
   g_autoptr(GString) output = compress_all((guint8 *)input, size, racy ? &shared : NULL);
   deflateEnd(&shared);
   return g_file_set_contents(to, output->str, (gssize)output->len, error);
}

int main(int argc, char **argv)
{
   gboolean racy = argc > 1 && g_str_equal(argv[1], "--racy");
   if (argc != 3 + racy) {
      g_printerr("usage: compress_blocks [--racy] INPUT OUTPUT\n");
      return 2;
   }
   g_autoptr(GError) error = NULL;
   if (!compress_file(argv[argc - 2], argv[argc - 1], racy, &error)) {
      g_printerr("compress_blocks: %s\n", error->message);
      return 1;
   }
   return 0;
}
