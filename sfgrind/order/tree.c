/* Trees with jump links.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/tree.h"

/* Two jumps of equal length merge into one, so that the lengths along a path are the digits of a
 * skew-binary number. */
void tree_attach(TreeNode *node, TreeNode *parent)
{
   *node = (TreeNode){.jump = node, .references = 1};
   if (!parent)
      return;
   if (parent->depth == UINT32_MAX)
      port_exhausted("levels of nesting");
   TreeNode *jump = parent->jump;
   bool equal_spans = parent->depth - jump->depth == jump->depth - jump->jump->depth;
   node->parent = tree_hold(parent);
   node->jump = equal_spans ? jump->jump : parent;
   node->depth = parent->depth + 1;
}

void *tree_hold(TreeNode *node)
{
   if (node && SF_UNLIKELY(!++node->references))
      port_exhausted("references to one node");
   return node;
}

void tree_release(TreeNode *node, void (*destroy)(TreeNode *))
{
   while (node && !--node->references) {
      TreeNode *parent = node->parent;
      destroy(node);
      node = parent;
   }
}

TreeNode *tree_ancestor_at(TreeNode *node, uint32_t depth)
{
   while (node->depth > depth)
      node = node->jump->depth >= depth ? node->jump : node->parent;
   return node;
}

bool tree_is_within(TreeNode *node, const TreeNode *ancestor)
{
   return tree_ancestor_at(node, ancestor->depth) == ancestor;
}

/* Nodes of one depth have jumps of one length, so the two climb in step, and jump as long as that
 * keeps them apart. */
Parting tree_part(TreeNode *first, TreeNode *second)
{
   uint32_t depth = SF_MIN(first->depth, second->depth);
   TreeNode *a = tree_ancestor_at(first, depth + 1), *b = tree_ancestor_at(second, depth + 1);
   TreeNode *below_a = a->depth > depth ? a : NULL, *below_b = b->depth > depth ? b : NULL;
   a = below_a ? a->parent : a;
   b = below_b ? b->parent : b;
   if (a == b)
      return (Parting){a, below_a, below_b};
   while (a->parent != b->parent) {
      bool jumps_differ = a->jump != b->jump;
      a = jumps_differ ? a->jump : a->parent;
      b = jumps_differ ? b->jump : b->parent;
   }
   return (Parting){a->parent, a, b};
}
