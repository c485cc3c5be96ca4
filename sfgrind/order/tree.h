/* A tree that grows at its leaves, and in which a node lives while it or a descendant is named.
 * Each node has a second, skew-binary link upwards, so that a search takes logarithmic time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ORDER_TREE_H
#define SFGRIND_ORDER_TREE_H

#include "port/port.h"

/* The first member of an engine's own node. */
typedef struct TreeNode {
   struct TreeNode *parent, *jump;
   uint32_t depth, references;
} TreeNode;

/* Where the paths from the root to two nodes part. A branch is NULL if its path ends there. */
typedef struct {
   TreeNode *ancestor, *first_branch, *second_branch;
} Parting;

/* The node gets one reference. `parent` is NULL for a root. */
void tree_attach(TreeNode *node, TreeNode *parent);
void *tree_hold(TreeNode *node);
void tree_release(TreeNode *node, void (*destroy)(TreeNode *node));

bool tree_is_within(TreeNode *node, const TreeNode *ancestor);
/* `depth` is at most the node's. */
TreeNode *tree_ancestor_at(TreeNode *node, uint32_t depth);
Parting tree_part(TreeNode *first, TreeNode *second);

#endif
