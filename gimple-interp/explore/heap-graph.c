/* The picture of the heap.  */

#include "heap-graph.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "heap.h"
#include "query.h"
#include "report/buffer.h"
#include "request.h"
#include "vm/areas.h"
#include "vm/schedule.h"

/* Graphviz is slow beyond these, and the picture is of no use.  */
#define MAX_NODES 300
#define MAX_ROWS 12
#define MAX_EDGES 32

static FILE *file;

static struct node
{
  struct mc_chunk *chunk;
  bool is_leaked;
} nodes[MAX_NODES];
static unsigned node_count, register_count;
static const struct vm_value *registers[MAX_NODES];
static bool is_cut;

static void (*earlier_observer) (const struct mc_report *report);

static void
put_text (const char *text)
{
  for (size_t size = text ? strlen (text) : 0; size;)
    {
      struct mc_glyph glyph = mc_glyph_of (text, size);
      for (const char *at = glyph.text; *at; at++)
        if (strchr ("&<>\"\\", *at))
          fprintf (file, "&#%d;%s", *at, *at == '\\' ? "\\" : "");
        else
          putc (*at, file);
      text += glyph.size;
      size -= glyph.size;
    }
}

/* Null if the picture is full.  */
static struct node *
node_of (const struct mc_chunk *chunk)
{
  for (unsigned i = 0; i < node_count; i++)
    if (nodes[i].chunk == chunk)
      return &nodes[i];
  is_cut |= node_count == MAX_NODES;
  if (node_count == MAX_NODES)
    return NULL;
  nodes[node_count].chunk = (struct mc_chunk *)chunk;
  return &nodes[node_count++];
}

static const struct mc_chunk *
block_at (uintptr_t address)
{
  const struct mc_chunk *block = mc_query_block (address);
  return block && !(block->flags & MC_CHUNK_FOREIGN) ? block : NULL;
}

static bool
is_set (struct mc_chunk *chunk, size_t offset, size_t size)
{
  return mc_query_unset (chunk, chunk->start + offset, size) == size;
}

/* What the word at OFFSET points to, or null.  */
static const struct mc_chunk *
target_at (struct mc_chunk *chunk, size_t offset, uintptr_t *word)
{
  if (offset + sizeof *word > mc_chunk_size (chunk)
      || !is_set (chunk, offset, sizeof *word))
    return NULL;
  memcpy (word, (const char *)chunk->start + offset, sizeof *word);
  return block_at (*word);
}

/* The edge's source has been written.  */
static void
put_edge (const struct mc_chunk *target, uintptr_t address)
{
  const struct node *node = node_of (target);
  if (!node)
    fprintf (file, " -> more;\n");
  else if (address == target->start)
    fprintf (file, " -> n%td:top;\n", node - nodes);
  else
    fprintf (file, " -> n%td:top [label=\"%+td\"];\n", node - nodes,
             (ptrdiff_t)(address - target->start));
}

static void
put_title (const struct node *node)
{
  const struct mc_chunk *chunk = node->chunk;
  bool is_live = mc_chunk_is_live (chunk);
  fprintf (file, "<tr><td port=\"top\" colspan=\"2\" bgcolor=\"%s\">",
           !is_live                       ? "gray80"
           : node->is_leaked              ? "lightsalmon"
           : chunk->kind == MC_CHUNK_HEAP ? "lightblue"
                                          : "lightyellow");
  if (chunk->kind != MC_CHUNK_HEAP)
    {
      const struct mc_variable *variable
          = ((const struct mc_variable_chunk *)chunk)->variable;
      put_text ((variable ? mc_follow (&variable->name) : NULL)
                    ?: "(no name)");
      fputs (is_live ? "" : ", ended", file);
    }
  else
    {
      size_t size = mc_chunk_size (chunk);
      fprintf (file, "%zu byte%s%s", size, size == 1 ? "" : "s",
               !is_live          ? ", freed"
               : node->is_leaked ? ", leaked"
                                 : "");
      const struct mc_trace *trace = mc_trace_get (chunk->trace);
      const struct mc_scope *scope
          = trace && trace->site ? mc_follow (&trace->site->scope) : NULL;
      if (scope && mc_follow (&scope->file))
        {
          fputs ("<br/>", file);
          put_text (basename (mc_follow (&scope->file)));
          fprintf (file, ":%u", trace->site->line);
        }
    }
  fputs ("</td></tr>", file);
}

/* Memory has no types, so what is no pointer is shown 4 bytes at a time.  */
static void
put_numbers (struct mc_chunk *chunk, size_t offset)
{
  size_t end = offset + sizeof (void *), whole = mc_chunk_size (chunk);
  for (; offset < end && offset < whole; offset += sizeof (int32_t))
    {
      int32_t number = 0;
      size_t size
          = whole - offset < sizeof number ? whole - offset : sizeof number;
      memcpy (&number, (const char *)chunk->start + offset, size);
      if (is_set (chunk, offset, size))
        fprintf (file, " %d ", number);
      else
        fputs (" ? ", file);
    }
}

static void
put_node (const struct node *node)
{
  struct mc_chunk *chunk = node->chunk;
  size_t size = mc_chunk_is_live (chunk) ? mc_chunk_size (chunk) : 0;
  size_t edges[MAX_EDGES], edge_count = 0, left_out = 0;
  uintptr_t word;
  fprintf (file,
           "  n%td [label=<<table border=\"0\" cellborder=\"1\" "
           "cellspacing=\"0\">",
           node - nodes);
  put_title (node);
  for (size_t offset = 0; offset < size; offset += sizeof word)
    {
      bool is_edge
          = edge_count < MAX_EDGES && target_at (chunk, offset, &word);
      if (!is_edge && offset >= MAX_ROWS * sizeof word)
        {
          left_out++;
          continue;
        }
      fprintf (file, "<tr><td>+%zu</td><td port=\"p%zu\">", offset, offset);
      if (is_edge)
        edges[edge_count++] = offset;
      else
        put_numbers (chunk, offset);
      fputs (is_edge ? "&bull;</td></tr>" : "</td></tr>", file);
    }
  if (left_out)
    fprintf (file, "<tr><td colspan=\"2\">%zu more words</td></tr>", left_out);
  fputs ("</table>>];\n", file);

  for (size_t i = 0; i < edge_count; i++)
    {
      const struct mc_chunk *target = target_at (chunk, edges[i], &word);
      fprintf (file, "  n%td:p%zu", node - nodes, edges[i]);
      put_edge (target, word);
    }
}

/* The arguments and the environment lead only to other statics.  */
static void
add_variable (const struct mc_chunk *chunk, void *data)
{
  (void)data;
  uintptr_t word;
  size_t size = mc_chunk_is_live (chunk) ? mc_chunk_size (chunk) : 0;
  for (size_t offset = 0; offset < size; offset += sizeof word)
    {
      const struct mc_chunk *target
          = target_at ((struct mc_chunk *)chunk, offset, &word);
      if (target && target->kind != MC_CHUNK_STATIC)
        {
          node_of (chunk);
          return;
        }
    }
}

static void
put_register (struct vm_value *slots, const struct ir_type *type, void *data)
{
  const struct vm_frame *frame = data;
  const struct vm_function *function = frame->function;
  const struct ir_unit *unit = function->unit->ir;
  const struct mc_chunk *target = type->kind == IR_POINTER && !slots->unset
                                      ? block_at (slots->bits)
                                      : NULL;
  if (!target || target->kind == MC_CHUNK_STATIC)
    return;
  for (unsigned i = 0; i < register_count; i++)
    if (registers[i] == slots)
      return;
  for (ir_index i = 0; i < function->body->registers.count; i++)
    {
      ir_index variable = function->body->registers.items[i].variable;
      if (frame->slots + function->slots[i] != slots || variable == IR_NONE
          || unit->variables.items[variable].name == IR_NONE)
        continue;
      is_cut |= register_count == MAX_NODES;
      if (register_count == MAX_NODES)
        return;
      registers[register_count++] = slots;
      fprintf (
          file,
          "  r%u [shape=box, style=filled, fillcolor=lightyellow, label=<",
          register_count);
      put_text (function->name);
      fputs (": ", file);
      put_text (unit->strings.items[unit->variables.items[variable].name]);
      fprintf (file, ">];\n  r%u", register_count);
      put_edge (target, slots->bits);
      return;
    }
}

static void
put_frames (struct vm_thread *thread, void *data)
{
  (void)data;
  const struct vm_op *op = thread->next;
  for (struct vm_frame *frame = thread->frame; frame;
       op = frame->call, frame = frame->caller)
    vm_visit_registers (frame, op, true, put_register, frame);
}

static void
add_leak (const struct mc_chunk *block)
{
  struct node *node = node_of (block);
  if (node)
    node->is_leaked = true;
}

static void
put_graph (const struct mc_report *report)
{
  fputs ("digraph heap {\n  rankdir=LR;\n  node [shape=plain];\n  label=<",
         file);
  put_text (report->text);
  fputs (">;\n", file);
  if (report->kind == MC_LEAK)
    mc_visit_leaks (add_leak);
  vm_visit_threads (put_frames, NULL);
  vm_visit_locals (add_variable, NULL);
  vm_visit_statics (add_variable, NULL);
  for (unsigned i = 0; i < node_count; i++)
    put_node (&nodes[i]);
  if (is_cut)
    fputs ("  more [label=\"more is left out\"];\n", file);
  fputs ("}\n", file);
}

void
explore_heap_graph_draw (const struct mc_report *report)
{
  static bool is_drawn;
  if (!explore_request.heap_graph || is_drawn)
    return;
  is_drawn = true;
  int saved_errno = errno;
  file = fopen (explore_request.heap_graph, "w");
  if (file)
    put_graph (report);
  if (!file || ferror (file) | fclose (file))
    fprintf (stderr, "memcheck: cannot write the heap graph to '%s': %s\n",
             explore_request.heap_graph, strerror (errno));
  errno = saved_errno;
}

static void
observe (const struct mc_report *report)
{
  if (earlier_observer)
    earlier_observer (report);
  explore_heap_graph_draw (report);
}

void
explore_heap_graph_watch (void)
{
  earlier_observer = mc_report_observer;
  if (explore_request.heap_graph)
    mc_report_observer = observe;
}
