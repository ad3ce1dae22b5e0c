/* The heap graph and its hash, kept up for memory that a client owns.

   A node stands for an area.  The client touches each line of 64 bytes that it
   changes, and an update asks it to read those lines: to hash their data, and
   to name their pointers.  The graph keeps no history.  To it a backtrack is
   one more change, so deltas hold nothing that can be worked out.

   An edge's label mixes its source's canonical address with both offsets.  A
   node's canonical address is the label of the last edge on its shortest path
   from a root, and the least such label if there is a choice:

       root R  --(8, 0)-->  A  --(0, 4)-->  B        A = mix (R, 8, 0)
            `-------------(16, 0)----------^         B = mix (R, 16, 0)

   A node's sum adds up its shape, its lines and the labels that lead to it.
   The hash of the graph adds up a mix of each reachable node's sum.  So an
   update costs the touched lines, and the edges of the nodes that move.  */

#ifndef MEMCHECK_STATE_GRAPH_H
#define MEMCHECK_STATE_GRAPH_H

#include "hash.h"
#include "pool.h"

#define MC_LINE 64

static inline size_t
mc_line_count (size_t size)
{
  return (size + MC_LINE - 1) / MC_LINE;
}

/* A place in a list whose head is a plain pointer.  */
struct mc_link
{
  struct mc_link *next;
  struct mc_link **back;
};

#define MC_OWNER(pointer, type, member) \
  ((type *)((char *)(pointer)-offsetof (type, member)))

struct mc_edge
{
  /* Counts while the source is placed.  */
  mc_hash label;
  struct mc_node *source;
  struct mc_node *target;
  uint64_t offset;
  uint64_t target_offset;
  struct mc_link in;
  struct mc_link out;
  /* Its line, and the next edge of that.  */
  struct mc_line *line;
  struct mc_edge *next;
};

struct mc_line
{
  mc_hash hash;
  struct mc_edge *edges;
  /* Null unless it is touched.  The last of a node's refers to itself.  */
  struct mc_line *next_touched;
};

enum mc_standing
{
  /* No placed node points to it.  */
  MC_NODE_LOST,
  /* Some may, but they have yet to be compared.  */
  MC_NODE_ORPHAN,
  /* PARENT is the best of them so far.  */
  MC_NODE_QUEUED,
  /* It has an address, and counts in the hash.  */
  MC_NODE_PLACED
};

/* Part of the client's record of an area.  */
struct mc_node
{
  mc_hash address;
  mc_hash sum;
  /* Its share of the graph's hash.  */
  mc_hash term;
  /* Null for a root.  */
  struct mc_edge *parent;
  uint64_t depth;
  struct mc_link *in;
  struct mc_link *out;
  /* In the graph's list of touched nodes, or else in that of its standing.  */
  struct mc_link link;
  /* Null until they are first read.  */
  struct mc_line *lines;
  struct mc_line *touched;
  size_t line_count;
  uint32_t queue_index;
  uint8_t standing;
  bool is_touched;
  bool is_all_touched;
  struct mc_line only_line;
  /* The part of SUM that the client gave.  */
  mc_hash shape;
};

struct mc_graph;

/* Call mc_graph_link for each pointer that starts in line INDEX of NODE, by
   rising offset.  Give a hash of INDEX and the line's other contents.  May add
   nodes.  */
typedef mc_hash mc_line_reader (struct mc_graph *graph, struct mc_node *node,
                                size_t index);

/* Zero but for its first two members at the start.  */
struct mc_graph
{
  struct mc_pool *pool;
  mc_line_reader *read;
  /* Valid after an update.  */
  mc_hash hash;
  size_t node_count;
  uint64_t lines_read;
  uint64_t nodes_placed;

  struct mc_link *touched;
  struct mc_link *orphans;
  struct mc_link *lost;
  /* A binary heap, by depth.  */
  MC_ARRAY (struct mc_node *) queue;
  /* What is being read, and its next edge to compare.  */
  struct mc_node *reading;
  struct mc_line *line;
  struct mc_edge **cursor;
  /* A reader sets this if it runs out of memory.  */
  bool has_failed;
};

/* NODE is zeroed, and gets no lines.  */
void mc_graph_add (struct mc_graph *graph, struct mc_node *node);

/* Edges to NODE go too, so the lines that they start in must be touched or
   removed.  */
void mc_graph_remove (struct mc_graph *graph, struct mc_node *node);

/* NODE has LINE_COUNT lines, all touched.  SHAPE is a hash of what else there
   is to know of it, such as its size.  */
void mc_graph_reset (struct mc_graph *graph, struct mc_node *node,
                     size_t line_count, mc_hash shape);

/* Make NODE, which is none yet, a root at ADDRESS.  Any path from a root of
   lower RANK counts as shorter, so short-lived roots of high rank do not move
   what the others hold.  */
void mc_graph_root (struct mc_graph *graph, struct mc_node *node,
                    mc_hash address, uint32_t rank);

/* Before or after the change, but before the next update.  */
void mc_graph_touch (struct mc_graph *graph, struct mc_node *node,
                     size_t index);
void mc_graph_touch_all (struct mc_graph *graph, struct mc_node *node);

void mc_graph_link (struct mc_graph *graph, uint64_t offset,
                    struct mc_node *target, uint64_t target_offset);

/* The only call that needs memory.  After a failure it can be made again.  */
bool mc_graph_update (struct mc_graph *graph);

/* After an update, take a node that no root reaches, or give null.  A node
   comes again only if it has been touched or reached, or lost its last edge.
 */
struct mc_node *mc_graph_take_lost (struct mc_graph *graph);

/* After an update, whether all that NODE holds follows from its edges and
   lines.  If so for all nodes, the paths are the shortest.  Adds NODE's share
   of the hash to *HASH.  */
bool mc_graph_check (const struct mc_node *node, mc_hash *hash);

/* All nodes have been removed.  */
void mc_graph_finish (struct mc_graph *graph);

#endif
