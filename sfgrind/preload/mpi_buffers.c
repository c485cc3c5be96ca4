/* Which bytes a call reads and writes in this process.
 *
 * They are worked out once the call has succeeded, so MPI has vouched for the arguments. Those that
 * the standard calls insignificant, such as a gather's receive buffer off the root, are never used.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/mpi.h"

#include <stdlib.h>

/* A buffer is one block, or has one for each process. */
typedef struct {
   Word address, counts, displacements, type, types;
   long count;
   bool exists, has_large_counts, has_large_displacements;
} Buffer;

typedef struct {
   const Invocation *invocation;
   Buffer sent, received;
   MpiBuffers touched;
} Transfer;

typedef struct {
   Word communicator;
   int rank, size;
   int peers; /* the other group's size, between two groups */
   bool is_root, is_leaf;
} Group;

enum { NO_BLOCK = -1 };

static void read_arguments(Transfer *transfer)
{
   const Invocation *invocation = transfer->invocation;
   const MpiCall *call = &invocation->call;
   Buffer *buffer = &transfer->sent;
   for (int i = 0; call->signature[i]; i++) {
      Word value = invocation->arg[i];
      switch (call->signature[i]) {
      case 'R':
      case 'B':
      case 'S':
         buffer = call->signature[i] == 'S' ? &transfer->sent : &transfer->received;
         *buffer = (Buffer){.address = value,
                            .exists = true,
                            .has_large_counts = call->has_large_counts,
                            .has_large_displacements = call->has_large_counts};
         break;
      case 'n':
         buffer->count = call->has_large_counts ? (long)value : (int)value;
         break;
      case 'N':
         buffer->counts = value;
         break;
      case 'D':
         buffer->displacements = value;
         break;
      case 't':
         buffer->type = as_handle(value);
         break;
      case 'T':
         buffer->types = value;
         buffer->has_large_displacements |= call->pattern == CALL_NEIGHBOR_ALLTOALL;
         break;
      default:
         break;
      }
   }
   /* A reduction's two buffers are alike. */
   if (has_argument(invocation, 'B') || has_argument(invocation, 'o')) {
      transfer->sent = transfer->received;
      transfer->sent.address = invocation->arg[0];
   }
}

static long count_of_block(const Buffer *buffer, int index)
{
   return buffer->counts ? number_at(buffer->counts, index, buffer->has_large_counts)
                         : buffer->count;
}

/* Adds the blocks from `first` up to, but without, `end`. */
static void add_blocks(MpiLayout *layout, const Buffer *buffer, int first, int end)
{
   Datatype type = {0};
   bool is_decoded = false;
   for (int i = first; i < end; i++) {
      long count = count_of_block(buffer, i);
      if (count <= 0)
         continue;
      if (buffer->types || !is_decoded) {
         free(type.layout.spans);
         type = datatype_decode(buffer->types ? handle_at(buffer->types, i) : buffer->type);
         is_decoded = true;
      }
      long offset = buffer->displacements
                       ? number_at(buffer->displacements, i, buffer->has_large_displacements)
                       : i * count;
      layout_add(layout, buffer->address + offset * (buffer->types ? 1 : type.extent), count,
                 &type);
   }
   free(type.layout.spans);
}

static void add_blocks_except(MpiLayout *layout, const Buffer *buffer, int count, int left_out)
{
   add_blocks(layout, buffer, 0, left_out);
   add_blocks(layout, buffer, left_out + 1, count);
}

static void add_elements(MpiLayout *layout, const Buffer *buffer, long count)
{
   add_blocks(layout, &(Buffer){.address = buffer->address, .type = buffer->type, .count = count},
              0, 1);
}

static void add_whole(MpiLayout *layout, const Buffer *buffer)
{
   add_elements(layout, buffer, buffer->count);
}

static bool is_in_place(const Buffer *buffer)
{
   return buffer->address && is_no_address(buffer->address); /* 0 is MPI_BOTTOM */
}

/* Whether it is MPI_PROC_NULL. Beside that and the ranks, the library has accepted only `special`.
 */
static bool is_null_process(int rank, int special)
{
   MPI_CONFIRM(rank >= 0 || rank == mpi.abi.proc_null || rank == special, "special ranks");
   return rank == mpi.abi.proc_null;
}

/* A blocking receive writes only as much as came. */
static void point_to_point(Transfer *transfer)
{
   const Invocation *invocation = transfer->invocation;
   if (transfer->sent.exists && !is_null_process((int)argument(invocation, 'd'), 0))
      add_whole(&transfer->touched.read, &transfer->sent);
   long count = transfer->received.count;
   if (count <= 0 || is_null_process((int)argument(invocation, 's'), mpi.abi.any_source))
      return;
   int arrived = MPI_UNDEFINED;
   if (has_argument(invocation, 'u'))
      MPI(Get_count, argument(invocation, 'u'), transfer->received.type, (Word)&arrived);
   add_elements(&transfer->touched.written, &transfer->received,
                arrived >= 0 ? SF_MIN(arrived, count) : count);
}

static Group group_of(const Invocation *invocation)
{
   Group group = {.communicator = as_handle(argument(invocation, 'c'))};
   int has_two_groups = 0, root = (int)argument(invocation, 'r');
   MPI(Comm_test_inter, group.communicator, (Word)&has_two_groups);
   MPI(Comm_rank, group.communicator, (Word)&group.rank);
   MPI(Comm_size, group.communicator, (Word)&group.size);
   group.peers = group.size;
   if (has_two_groups)
      MPI(Comm_remote_size, group.communicator, (Word)&group.peers);
   group.is_root =
      !is_null_process(root, mpi.abi.root) && root == (has_two_groups ? mpi.abi.root : group.rank);
   group.is_leaf = root >= 0;
   return group;
}

/* A gather or a scatter. In place, the root's own block stays where it is. */
static void rooted(Group group, MpiLayout *of_root, const Buffer *blocks, MpiLayout *of_leaf,
                   const Buffer *own)
{
   if (group.is_root)
      add_blocks_except(of_root, blocks, group.peers,
                        group.is_leaf && is_in_place(own) ? group.rank : NO_BLOCK);
   if (group.is_leaf && !is_in_place(own))
      add_whole(of_leaf, own);
}

static void reduce(Transfer *transfer, long contributed, long results)
{
   const Buffer *input = is_in_place(&transfer->sent) ? &transfer->received : &transfer->sent;
   if (input == &transfer->sent || contributed > results)
      add_elements(&transfer->touched.read, input, contributed);
   add_elements(&transfer->touched.written, &transfer->received, results);
}

static void reduce_and_scatter(Transfer *transfer, Group group)
{
   long total = 0;
   for (int i = 0; i < group.size; i++)
      total += count_of_block(&transfer->received, i);
   reduce(transfer, total, count_of_block(&transfer->received, group.rank));
}

/* Beyond the edge of a grid there is no neighbour, and its block is left alone. */
static void exchange_on_grid(Transfer *transfer, Group group, bool sends_one_block)
{
   int dimensions = 0;
   bool has_neighbour = false;
   MPI(Cartdim_get, group.communicator, (Word)&dimensions);
   for (int i = 0; i < 2 * dimensions; i++) {
      int neighbours[2] = {mpi.abi.proc_null, mpi.abi.proc_null};
      MPI(Cart_shift, group.communicator, i / 2, 1, (Word)&neighbours[0], (Word)&neighbours[1]);
      if (is_null_process(neighbours[i % 2], 0))
         continue;
      has_neighbour = true;
      if (!sends_one_block)
         add_blocks(&transfer->touched.read, &transfer->sent, i, i + 1);
      add_blocks(&transfer->touched.written, &transfer->received, i, i + 1);
   }
   if (sends_one_block && has_neighbour)
      add_whole(&transfer->touched.read, &transfer->sent);
}

static void exchange_with_neighbours(Transfer *transfer, Group group, bool sends_one_block)
{
   int topology = 0, sources = 0, destinations = 0, is_weighted;
   MPI(Topo_test, group.communicator, (Word)&topology);
   if (topology == mpi.abi.cartesian) {
      exchange_on_grid(transfer, group, sends_one_block);
      return;
   }
   if (topology == mpi.abi.graph) {
      MPI(Graph_neighbors_count, group.communicator, group.rank, (Word)&sources);
      destinations = sources;
   } else if (MPI_CONFIRM(topology == mpi.abi.distributed_graph, "kinds of topology")) {
      MPI(Dist_graph_neighbors_count, group.communicator, (Word)&sources, (Word)&destinations,
          (Word)&is_weighted);
   }
   add_blocks(&transfer->touched.read, &transfer->sent, 0,
              sends_one_block ? SF_MIN(destinations, 1) : destinations);
   add_blocks(&transfer->touched.written, &transfer->received, 0, sources);
}

static void collective(Transfer *transfer, MpiPattern pattern, Group group)
{
   MpiLayout *read = &transfer->touched.read, *written = &transfer->touched.written;
   const Buffer *sent = &transfer->sent, *received = &transfer->received;
   switch (pattern) {
   case CALL_BROADCAST:
      if (group.is_root || group.is_leaf)
         add_whole(group.is_root ? read : written, received);
      break;
   case CALL_GATHER:
      rooted(group, written, received, read, sent);
      break;
   case CALL_SCATTER:
      rooted(group, read, sent, written, received);
      break;
   case CALL_ALLGATHER:
      if (is_in_place(sent))
         add_blocks(read, received, group.rank, group.rank + 1);
      else
         add_whole(read, sent);
      add_blocks_except(written, received, group.peers, is_in_place(sent) ? group.rank : NO_BLOCK);
      break;
   case CALL_ALLTOALL:
      if (!is_in_place(sent))
         add_blocks(read, sent, 0, group.peers);
      add_blocks(written, received, 0, group.peers);
      break;
   case CALL_REDUCE:
      reduce(transfer, group.is_leaf ? sent->count : 0, group.is_root ? sent->count : 0);
      break;
   case CALL_EXSCAN:
      reduce(transfer, sent->count, group.rank ? sent->count : 0);
      break;
   case CALL_REDUCE_SCATTER:
      reduce_and_scatter(transfer, group);
      break;
   default:
      exchange_with_neighbours(transfer, group, pattern == CALL_NEIGHBOR_ALLGATHER);
   }
}

static long packed_position(const Invocation *invocation)
{
   Word position = argument(invocation, 'p');
   return position ? number_at(position, 0, invocation->call.has_large_counts) : 0;
}

static void find_bytes(Transfer *transfer, long old_position)
{
   const Invocation *invocation = transfer->invocation;
   MpiBuffers *touched = &transfer->touched;
   long packed = packed_position(invocation) - old_position;
   switch (invocation->call.pattern) {
   case CALL_POINT_TO_POINT:
      point_to_point(transfer);
      break;
   case CALL_ALLREDUCE:
      reduce(transfer, transfer->sent.count, transfer->sent.count);
      break;
   case CALL_PACK:
      add_whole(&touched->read, &transfer->sent);
      layout_add_bytes(&touched->written, transfer->received.address + old_position, packed);
      break;
   case CALL_UNPACK:
      layout_add_bytes(&touched->read, transfer->sent.address + old_position, packed);
      add_whole(&touched->written, &transfer->received);
      break;
   default:
      collective(transfer, invocation->call.pattern, group_of(invocation));
   }
}

Outcome mpi_transfer(Invocation *invocation)
{
   bool blocks = invocation->call.mode == MODE_BLOCKING;
   if (blocks && !mpi_tell(ASK_IS_CHECKED, 0, 0, 0))
      return mpi_proceed(invocation);
   Status status = {0};
   int status_index = argument_index(invocation, 'u');
   if (status_index >= 0 && is_no_address(invocation->arg[status_index]))
      invocation->arg[status_index] = (Word)&status;
   bool has_no_sender = handle_through(invocation, 'm') == mpi.abi.message_no_proc;
   long old_position = packed_position(invocation);

   Outcome outcome = mpi_proceed(invocation);
   Transfer transfer = {.invocation = invocation};
   if (succeeded(outcome)) {
      read_arguments(&transfer);
      if (!has_no_sender)
         find_bytes(&transfer, old_position);
      if (blocks)
         mpi_tell(TELL_ACCESS, invocation->function, (Word)&transfer.touched, 0);
      else
         mpi_request_created(invocation, &transfer.touched);
   }
   free(transfer.touched.read.spans);
   free(transfer.touched.written.spans);
   if (status_index >= 0)
      invocation->arg[status_index] = 0; /* it may point into this frame */
   return outcome;
}
