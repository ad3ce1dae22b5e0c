/* Canonical addresses.  The queue is empty except in mc_paths_settle.  */

#include "paths.h"

#define FOR_EACH_EDGE(edge, node, side) \
  for (struct mc_link *link_ = (node)->side; link_; link_ = link_->next) \
    for (struct mc_edge *edge = MC_OWNER (link_, struct mc_edge, side); edge; \
         edge = NULL)

/* Not linear, so that what is added to one node cannot pass for another's.  */
static inline __attribute__ ((flatten)) mc_hash
term_of (const struct mc_node *node)
{
  return mc_hash_bytes (&node->sum, sizeof node->sum);
}

static inline mc_hash
label_of (const struct mc_edge *edge)
{
  return mc_hash_mix (edge->source->address, edge->offset,
                      edge->target_offset);
}

void
mc_node_adjust (struct mc_graph *graph, struct mc_node *node, mc_hash change)
{
  node->sum += change;
  if (node->standing == MC_NODE_PLACED)
    {
      graph->hash -= node->term;
      node->term = term_of (node);
      graph->hash += node->term;
    }
}

static inline bool
is_root (const struct mc_node *node)
{
  return node->standing == MC_NODE_PLACED && !node->parent;
}

/* Whether EDGE, from a placed node, beats the path that its target has.  */
static inline bool
is_better (const struct mc_edge *edge)
{
  const struct mc_node *node = edge->target;
  uint64_t depth = edge->source->depth + 1;
  return node->parent
         && (depth < node->depth
             || (depth == node->depth && edge->label < node->address));
}

static inline void
adopt (struct mc_edge *edge)
{
  edge->target->parent = edge;
  edge->target->depth = edge->source->depth + 1;
  edge->target->address = edge->label;
}

/* Put NODE into the queue, starting from the hole at INDEX.  */
static inline void
sift (struct mc_graph *graph, struct mc_node *node, size_t index)
{
  struct mc_node **queue = graph->queue.items;
  for (;;)
    {
      size_t next = 2 * index + 1;
      if (index && queue[(index - 1) / 2]->depth > node->depth)
        next = (index - 1) / 2;
      else
        {
          if (next + 1 < graph->queue.count
              && queue[next + 1]->depth < queue[next]->depth)
            next++;
          if (next >= graph->queue.count || queue[next]->depth >= node->depth)
            break;
        }
      queue[index] = queue[next];
      queue[index]->queue_index = index;
      index = next;
    }
  queue[index] = node;
  node->queue_index = index;
}

static inline void
enqueue (struct mc_graph *graph, struct mc_node *node)
{
  node->standing = MC_NODE_QUEUED;
  mc_link_remove (&node->link);
  sift (graph, node, graph->queue.count++);
}

static inline void
dequeue (struct mc_graph *graph, const struct mc_node *node)
{
  struct mc_node *last = graph->queue.items[--graph->queue.count];
  if (last != node)
    sift (graph, last, node->queue_index);
}

static inline void
make_orphan (struct mc_graph *graph, struct mc_node *node)
{
  if (node->standing == MC_NODE_PLACED)
    graph->hash -= node->term;
  else if (node->standing == MC_NODE_QUEUED)
    dequeue (graph, node);
  node->standing = MC_NODE_ORPHAN;
  mc_node_file (graph, node);
}

/* The parents lead back up, so this walk needs no stack.  */
void
mc_paths_orphan (struct mc_graph *graph, struct mc_node *top)
{
  struct mc_node *node = top;
  struct mc_link *next = node->out;
  make_orphan (graph, node);
  while (next || node != top)
    {
      if (!next)
        {
          struct mc_edge *up = node->parent;
          node->parent = NULL;
          node = up->source;
          next = up->out.next;
          continue;
        }
      struct mc_edge *edge = MC_OWNER (next, struct mc_edge, out);
      struct mc_node *target = edge->target;
      next = next->next;
      if (target->parent != edge)
        {
          mc_node_adjust (graph, target, -edge->label);
          continue;
        }
      node = target;
      next = node->standing == MC_NODE_PLACED ? node->out : NULL;
      make_orphan (graph, node);
      node->sum -= edge->label;
    }
  top->parent = NULL;
}

void
mc_paths_add (struct mc_graph *graph, struct mc_edge *edge)
{
  struct mc_node *target = edge->target;
  if (edge->source->standing != MC_NODE_PLACED)
    return;
  edge->label = label_of (edge);
  if (target->standing == MC_NODE_LOST)
    make_orphan (graph, target);
  else if (target->standing == MC_NODE_PLACED && is_better (edge))
    mc_paths_orphan (graph, target);
  mc_node_adjust (graph, target, edge->label);
}

void
mc_paths_remove (struct mc_graph *graph, struct mc_edge *edge)
{
  if (edge->source->standing != MC_NODE_PLACED)
    return;
  if (edge->target->parent == edge)
    mc_paths_orphan (graph, edge->target);
  mc_node_adjust (graph, edge->target, -edge->label);
}

void
mc_paths_place (struct mc_graph *graph, struct mc_node *node)
{
  node->standing = MC_NODE_PLACED;
  node->term = term_of (node);
  graph->hash += node->term;
  graph->nodes_placed++;
}

/* Like mc_paths_add, but what is known to be the best edge goes straight to
   the queue.  */
static inline void
offer (struct mc_graph *graph, struct mc_edge *edge)
{
  struct mc_node *target = edge->target;
  if (target->standing != MC_NODE_LOST && target->standing != MC_NODE_QUEUED)
    {
      mc_paths_add (graph, edge);
      return;
    }
  edge->label = label_of (edge);
  target->sum += edge->label;
  if (target->standing == MC_NODE_LOST)
    {
      adopt (edge);
      enqueue (graph, target);
    }
  else if (is_better (edge))
    {
      adopt (edge);
      sift (graph, target, target->queue_index);
    }
}

static inline void
find_parent (struct mc_graph *graph, struct mc_node *node)
{
  FOR_EACH_EDGE (edge, node, in)
    if (edge->source->standing == MC_NODE_PLACED
        && (!node->parent || is_better (edge)))
      adopt (edge);
  if (node->parent)
    enqueue (graph, node);
  else
    {
      node->standing = MC_NODE_LOST;
      mc_node_file (graph, node);
    }
}

void
mc_paths_settle (struct mc_graph *graph)
{
  for (;;)
    {
      while (graph->orphans)
        find_parent (graph, MC_OWNER (graph->orphans, struct mc_node, link));
      if (!graph->queue.count)
        return;
      struct mc_node *node = graph->queue.items[0];
      dequeue (graph, node);
      mc_paths_place (graph, node);
      FOR_EACH_EDGE (edge, node, out)
        offer (graph, edge);
    }
}

bool
mc_graph_check (const struct mc_node *node, mc_hash *hash)
{
  bool is_placed = node->standing == MC_NODE_PLACED;
  mc_hash sum = node->shape + (is_root (node) ? node->address : 0);
  for (size_t i = 0; i < node->line_count; i++)
    sum += node->lines[i].hash;

  bool has_parent = false;
  FOR_EACH_EDGE (edge, node, in)
    if (edge->source->standing == MC_NODE_PLACED)
      {
        if (!is_placed || edge->label != label_of (edge) || is_better (edge))
          return false;
        sum += edge->label;
        has_parent |= edge == node->parent && edge->label == node->address
                      && edge->source->depth + 1 == node->depth;
      }
  if (node->is_touched || sum != node->sum)
    return false;
  if (!is_placed)
    return node->standing == MC_NODE_LOST && !node->parent;
  *hash += node->term;
  return node->term == term_of (node) && (has_parent || is_root (node));
}
