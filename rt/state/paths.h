/* Shortest paths, kept up as edges come and go.  For graph.c.

   A node that loses the edge from its parent, or is offered a better one, is
   orphaned with all that hangs from it, since their addresses derive from its
   own.  Dijkstra's algorithm then places the orphans alone:

       R -> A -> B -> C      after R -> B:     R -> B -> C,  and A is lost  */

#ifndef MEMCHECK_STATE_PATHS_H
#define MEMCHECK_STATE_PATHS_H

#include "graph.h"

static inline void
mc_link_insert (struct mc_link **head, struct mc_link *link)
{
  *link = (struct mc_link){ *head, head };
  if (*head)
    (*head)->back = &link->next;
  *head = link;
}

/* LINK need be in no list.  */
static inline void
mc_link_remove (struct mc_link *link)
{
  if (!link->back)
    return;
  *link->back = link->next;
  if (link->next)
    link->next->back = link->back;
  link->back = NULL;
}

/* Put NODE in the list of its standing, unless it waits to be read.  */
static inline void
mc_node_file (struct mc_graph *graph, struct mc_node *node)
{
  if (node->is_touched)
    return;
  mc_link_remove (&node->link);
  if (node->standing == MC_NODE_LOST)
    mc_link_insert (&graph->lost, &node->link);
  else if (node->standing == MC_NODE_ORPHAN)
    mc_link_insert (&graph->orphans, &node->link);
}

/* Add CHANGE to the sum of NODE.  */
void mc_node_adjust (struct mc_graph *graph, struct mc_node *node,
                     mc_hash change);

/* EDGE has just been linked to its nodes, or is about to be unlinked.  */
void mc_paths_add (struct mc_graph *graph, struct mc_edge *edge);
void mc_paths_remove (struct mc_graph *graph, struct mc_edge *edge);

/* Take away the address of NODE, which has one, and of its descendants.  */
void mc_paths_orphan (struct mc_graph *graph, struct mc_node *node);

/* Give NODE, which has its ADDRESS and DEPTH, its share of the hash.  */
void mc_paths_place (struct mc_graph *graph, struct mc_node *node);

/* Leave each node placed or lost.  The queue has room for all.  */
void mc_paths_settle (struct mc_graph *graph);

#endif
