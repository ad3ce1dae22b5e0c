/* The areas behind <memcheck/state.h>.

   An area has a cell for each of its bytes.  With the byte 7 at offset 0, and
   at offset 2 a pointer of size 4, which is value number 9:

       BYTE 7 | EMPTY | HEAD 9 | TAIL 1 | TAIL 2 | TAIL 3

   A head owns a reference to its value, in an area or in the journal.  An area
   that leaves the state is kept, but out of the graph, while a saved state has
   it.  */

#ifndef MEMCHECK_STATE_AREAS_H
#define MEMCHECK_STATE_AREAS_H

#include "graph.h"
#include "journal.h"
#include "values.h"

/* A tag, and above it the byte, the number or the distance to the head.  */
typedef uint32_t __attribute__ ((may_alias)) mc_cell;

enum mc_cell_tag
{
  MC_CELL_EMPTY,
  MC_CELL_BYTE,
  MC_CELL_HEAD,
  MC_CELL_TAIL
};

static inline mc_cell
mc_cell_make (enum mc_cell_tag tag, uint32_t content)
{
  return content << 2 | tag;
}

static inline enum mc_cell_tag
mc_cell_tag (mc_cell cell)
{
  return cell & 3;
}

static inline uint32_t
mc_cell_content (mc_cell cell)
{
  return cell >> 2;
}

struct mc_cell_line
{
  /* A bit for each cell that the delta with this number has recorded.  */
  uint64_t delta;
  uint64_t recorded;
};

struct mc_area
{
  struct mc_node node;
  /* Its index in the table, and above that how often the entry was used.  */
  uint64_t id;
  size_t size;
  /* The delta that made it, which need record nothing else of it.  */
  uint64_t birth;
  /* One block, or null once no state has the values.  */
  struct mc_cell_line *lines;
  mc_cell *cells;
  bool is_freed;
  bool is_removed;
};

struct mc_area_entry
{
  struct mc_area *area;
  uint32_t uses;
  /* An index plus 1.  */
  uint32_t next_free;
};

struct memcheck_state
{
  struct mc_graph graph;
  struct mc_pool pool;
  struct mc_journal journal;
  struct mc_values values;
  MC_ARRAY (struct mc_area_entry) areas;
  uint32_t first_free;
  struct mc_area *root;
  /* The number of the delta that is being recorded.  */
  uint64_t delta;
  struct memcheck_state_options options;
  /* Each byte, for the DATA of a loaded one to refer to.  */
  uint8_t bytes[UINT8_MAX + 1];
};

/* The last word of a record is an area plus one of these.  Before that, a
   record of cells has the cells, a mask of them, and the index of their line.
 */
enum mc_area_record
{
  MC_RECORD_CELLS,
  MC_RECORD_MADE,
  MC_RECORD_FREED,
  MC_RECORD_REMOVED,
  MC_RECORD_KINDS
};

/* Whether a saved state has AREA as it is, or was before this delta.  */
static inline bool
mc_area_is_saved (const struct memcheck_state *state,
                  const struct mc_area *area)
{
  return state->journal.marks.count && area->birth != state->delta;
}

/* The area of POINTER, which may be freed.  */
enum memcheck_state_error mc_area_find (const struct memcheck_state *state,
                                        struct memcheck_pointer pointer,
                                        struct mc_area **area);

/* The same, if it is not freed and has SIZE bytes from POINTER on.  */
static inline enum memcheck_state_error
mc_area_find_range (const struct memcheck_state *state,
                    struct memcheck_pointer pointer, size_t size,
                    struct mc_area **area)
{
  enum memcheck_state_error error = mc_area_find (state, pointer, area);
  if (error)
    return error;
  if ((*area)->is_freed)
    return MEMCHECK_STATE_FREED_AREA;
  return size > (*area)->size - pointer.offset ? MEMCHECK_STATE_OUT_OF_BOUNDS
                                               : MEMCHECK_STATE_OK;
}

/* Put AREA, which is in no graph, into that of STATE.  */
void mc_area_enter (struct memcheck_state *state, struct mc_area *area);
void mc_area_set_freed (struct memcheck_state *state, struct mc_area *area,
                        bool is_freed);
void mc_area_delete (struct memcheck_state *state, struct mc_area *area);

/* The journal has room for a word.  */
static inline void
mc_area_record (struct memcheck_state *state, struct mc_area *area,
                enum mc_area_record kind)
{
  *mc_journal_add (&state->journal, 1) = (uintptr_t)area + kind;
}

static inline void
mc_cell_release (struct memcheck_state *state, mc_cell cell)
{
  if (mc_cell_tag (cell) == MC_CELL_HEAD)
    mc_values_release (&state->values, &state->pool, mc_cell_content (cell));
}

mc_line_reader mc_cells_read;

/* Put the cells of the record before END back into AREA, or release them if
   that is null.  Gives the start of the record.  */
uint64_t *mc_cells_undo (struct memcheck_state *state, struct mc_area *area,
                         uint64_t *end);

#endif
