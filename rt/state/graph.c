/* Nodes, lines and edges.  */

#include "paths.h"

void
mc_graph_add (struct mc_graph *graph, struct mc_node *node)
{
  graph->node_count++;
  mc_node_file (graph, node);
}

/* Remove the edge that PLACE refers to in its line.  */
static void
remove_edge (struct mc_graph *graph, struct mc_edge **place)
{
  struct mc_edge *edge = *place;
  mc_paths_remove (graph, edge);
  *place = edge->next;
  mc_link_remove (&edge->in);
  mc_link_remove (&edge->out);
  if (!edge->target->in && edge->target->standing == MC_NODE_LOST)
    mc_node_file (graph, edge->target);
  mc_pool_give (graph->pool, edge, sizeof *edge);
}

/* Gives the sum of their hashes.  */
static mc_hash
remove_lines (struct mc_graph *graph, struct mc_node *node)
{
  mc_hash sum = 0;
  if (!node->lines)
    return sum;
  for (size_t i = 0; i < node->line_count; i++)
    {
      sum += node->lines[i].hash;
      while (node->lines[i].edges)
        remove_edge (graph, &node->lines[i].edges);
    }
  if (node->lines == &node->only_line)
    node->only_line = (struct mc_line){ 0 };
  else
    mc_pool_give (graph->pool, node->lines,
                  node->line_count * sizeof *node->lines);
  node->lines = node->touched = NULL;
  return sum;
}

void
mc_graph_remove (struct mc_graph *graph, struct mc_node *node)
{
  if (node->standing == MC_NODE_PLACED)
    mc_paths_orphan (graph, node);
  remove_lines (graph, node);
  while (node->in)
    {
      struct mc_edge *edge = MC_OWNER (node->in, struct mc_edge, in);
      struct mc_edge **place = &edge->line->edges;
      while (*place != edge)
        place = &(*place)->next;
      remove_edge (graph, place);
    }
  mc_link_remove (&node->link);
  graph->node_count--;
}

static inline void
touch_node (struct mc_graph *graph, struct mc_node *node)
{
  if (node->is_touched)
    return;
  node->is_touched = true;
  mc_link_remove (&node->link);
  mc_link_insert (&graph->touched, &node->link);
}

void
mc_graph_touch_all (struct mc_graph *graph, struct mc_node *node)
{
  node->is_all_touched = true;
  touch_node (graph, node);
}

void
mc_graph_touch (struct mc_graph *graph, struct mc_node *node, size_t index)
{
  if (node->is_all_touched || node->lines[index].next_touched)
    return;
  struct mc_line *line = &node->lines[index];
  line->next_touched = node->touched ? node->touched : line;
  node->touched = line;
  touch_node (graph, node);
}

void
mc_graph_reset (struct mc_graph *graph, struct mc_node *node,
                size_t line_count, mc_hash shape)
{
  mc_hash change = shape - node->shape;
  /* Lines that stay keep their edges, and so what hangs from them.  */
  if (line_count != node->line_count)
    change -= remove_lines (graph, node);
  node->line_count = line_count;
  node->shape = shape;
  if (change)
    mc_node_adjust (graph, node, change);
  mc_graph_touch_all (graph, node);
}

void
mc_graph_root (struct mc_graph *graph, struct mc_node *node, mc_hash address,
               uint32_t rank)
{
  if (node->standing == MC_NODE_PLACED)
    mc_paths_orphan (graph, node);
  node->address = address;
  node->depth = (uint64_t)rank << 32;
  node->sum += address;
  mc_paths_place (graph, node);
  mc_node_file (graph, node);
  for (struct mc_link *link = node->out; link; link = link->next)
    mc_paths_add (graph, MC_OWNER (link, struct mc_edge, out));
}

void
mc_graph_link (struct mc_graph *graph, uint64_t offset, struct mc_node *target,
               uint64_t target_offset)
{
  struct mc_edge *edge;
  while ((edge = *graph->cursor) && edge->offset <= offset)
    {
      if (edge->offset == offset && edge->target == target
          && edge->target_offset == target_offset)
        {
          graph->cursor = &edge->next;
          return;
        }
      remove_edge (graph, graph->cursor);
    }

  edge = mc_pool_take (graph->pool, sizeof *edge);
  if (!edge)
    {
      graph->has_failed = true;
      return;
    }
  edge->source = graph->reading;
  edge->line = graph->line;
  edge->target = target;
  edge->offset = offset;
  edge->target_offset = target_offset;
  edge->next = *graph->cursor;
  *graph->cursor = edge;
  graph->cursor = &edge->next;
  mc_link_insert (&target->in, &edge->in);
  mc_link_insert (&edge->source->out, &edge->out);
  mc_paths_add (graph, edge);
}

/* Gives the change in the line's hash.  A blank line is not written, so the
   lines of a large area cost memory only where it has contents.  */
static inline mc_hash
read_line (struct mc_graph *graph, struct mc_node *node, struct mc_line *line)
{
  graph->line = line;
  graph->cursor = &line->edges;
  mc_hash change = graph->read (graph, node, line - node->lines) - line->hash;
  while (*graph->cursor)
    remove_edge (graph, graph->cursor);
  if (change)
    line->hash += change;
  graph->lines_read++;
  return change;
}

static bool
read_node (struct mc_graph *graph, struct mc_node *node)
{
  if (!node->lines && node->line_count)
    {
      node->lines
          = node->line_count == 1
                ? &node->only_line
                : mc_pool_take (graph->pool,
                                node->line_count * sizeof *node->lines);
      if (!node->lines)
        return false;
    }

  mc_hash change = 0;
  graph->reading = node;
  graph->has_failed = false;
  while (node->touched)
    {
      struct mc_line *line = node->touched;
      node->touched = line->next_touched == line ? NULL : line->next_touched;
      line->next_touched = NULL;
      if (!node->is_all_touched)
        change += read_line (graph, node, line);
    }
  if (node->is_all_touched)
    for (size_t i = 0; i < node->line_count; i++)
      change += read_line (graph, node, &node->lines[i]);
  if (change)
    mc_node_adjust (graph, node, change);

  node->is_all_touched = node->is_touched = graph->has_failed;
  mc_node_file (graph, node);
  return !graph->has_failed;
}

bool
mc_graph_update (struct mc_graph *graph)
{
  while (graph->touched)
    if (!read_node (graph, MC_OWNER (graph->touched, struct mc_node, link)))
      return false;
  if (!graph->orphans)
    return true;
  if (!MC_ARRAY_RESERVE (graph->pool, graph->queue, graph->node_count))
    return false;
  mc_paths_settle (graph);
  return true;
}

struct mc_node *
mc_graph_take_lost (struct mc_graph *graph)
{
  struct mc_link *link = graph->lost;
  if (!link)
    return NULL;
  mc_link_remove (link);
  return MC_OWNER (link, struct mc_node, link);
}

void
mc_graph_finish (struct mc_graph *graph)
{
  MC_ARRAY_FINISH (graph->pool, graph->queue);
}
