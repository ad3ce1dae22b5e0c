/* Models of the C library's functions.

   An allocation can fail.  Its null is excused until the program tests it: a
   path that uses it before then, or takes it to the head of a loop, is
   dropped, and the proof says so.  */

#include "calls.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "inputs.h"

enum
{
  UNKNOWN_LENGTH = -1,
  MAX_STRING = 1024
};

static struct shape_value
argument (struct shape_run *run, uint32_t position)
{
  return shape_operand (run, 1 + position);
}

/* Decide whether the allocation fails, and if so give its result.  */
static bool
fails (struct shape_run *run)
{
  if (run->has_ended)
    return true;
  if (!shape_choose (run, 2))
    return false;
  shape_note (run, "the allocation fails");
  shape_set_result (
      run, shape_value (SHAPE_UNTESTED, SHAPE_FAILED_ALLOCATION,
                        run->mode == SHAPE_EXACT ? ++run->serial : 0));
  return true;
}

static uint32_t
allocate (struct shape_run *run, struct shape_value size, enum shape_fill fill)
{
  uint32_t block = shape_add_block (run, SHAPE_HEAP, size);
  shape_form (run->state, block)->fill = fill;
  shape_note (run, "a block is allocated");
  shape_set_result (run, shape_pointer (block, 0));
  run->state->may_leak = true;
  return block;
}

static struct shape_value
size_argument (struct shape_run *run, uint32_t position)
{
  struct shape_value size = argument (run, position);
  return shape_fit (run,
                    shape_is_number (size) ? size : shape_plain (SHAPE_ANY),
                    SHAPE_WORD);
}

static void
model_malloc (struct shape_run *run)
{
  if (!fails (run))
    allocate (run, size_argument (run, run->instruction->operand_count - 2),
              SHAPE_FILL_UNSET);
}

static void
model_calloc (struct shape_run *run)
{
  if (!fails (run))
    allocate (run,
              shape_compute (run, IR_OP_MUL, SHAPE_WORD, true,
                             size_argument (run, 0), size_argument (run, 1),
                             SHAPE_WORD),
              SHAPE_FILL_ZERO);
}

/* Whether POINTER, which is not null, can be freed.  */
static bool
check_free (struct shape_run *run, struct shape_value pointer)
{
  const struct shape_form *form = pointer.kind == SHAPE_POINTER
                                      ? shape_form (run->state, pointer.index)
                                      : NULL;
  if (shape_is_number (pointer))
    shape_doubt (run, "it frees a pointer of unknown origin");
  else if (!form || form->kind != SHAPE_HEAP)
    shape_fault (
        run, pointer.kind == SHAPE_DANGLING ? "double-free" : "invalid-free",
        form ? pointer.index : IR_NONE,
        "free of memory that is not on the heap");
  else if (pointer.number != 0 && form->origin != SHAPE_OWN)
    shape_doubt (run, "it frees a block that the caller's data is a part of");
  else if (pointer.number != 0)
    shape_fault (run, "invalid-free", pointer.index,
                 "free of a pointer to offset %" PRId64 " of a block",
                 pointer.number);
  else if (form->is_dead)
    shape_fault (run, "double-free", pointer.index,
                 "free of a block that is already freed");
  else
    shape_refuse_unread (run, (struct shape_spot){ pointer.index, 0 },
                         (int64_t)form->size * 8);
  return !run->has_ended;
}

static void
model_free (struct shape_run *run)
{
  struct shape_value pointer = argument (run, 0);
  if (shape_is_null (pointer) || !check_free (run, pointer))
    return;
  shape_note (run, "a block is freed");
  shape_kill (run->state, pointer.index);
}

static void
model_realloc (struct shape_run *run)
{
  struct shape_state *state = run->state;
  struct shape_value old = argument (run, 0), size = size_argument (run, 1);
  struct shape_spot spot;
  if (old.kind == SHAPE_UNTESTED && old.index == SHAPE_FAILED_ALLOCATION)
    shape_locate (run, old, 1, false, &spot);
  if (shape_is_null (old))
    {
      model_malloc (run);
      return;
    }
  if (!check_free (run, old))
    return;
  struct shape_form form = *shape_form (state, old.index);
  struct shape_range range = shape_range_of (state, size, SHAPE_WORD);
  if (form.is_open || range.low != range.high || range.low == 0
      || range.low > SHAPE_MAX_SIZE)
    shape_doubt (run, "a size that realloc is given is unknown, or zero");
  if (fails (run))
    {
      /* `p = realloc (p, n); if (!p) abort ();' is no leak worth a word.  */
      shape_put (state, state->top, SHAPE_KEY_SPARED, 64, old);
      return;
    }
  uint32_t block = allocate (run, size, SHAPE_FILL_UNSET);
  shape_move (run, (struct shape_spot){ block, 0 },
              (struct shape_spot){ old.index, 0 },
              8 * (form.size < range.low ? form.size : (uint32_t)range.low));
  shape_kill (state, old.index);
}

/* Check the string at POINTER, and give its length.  TEXT can be null, or
   gets the string if its length is known.  */
static int64_t
read_string (struct shape_run *run, struct shape_value pointer, char *text)
{
  struct shape_spot spot;
  bool is_known = true;
  if (!shape_locate (run, pointer, 1, false, &spot))
    return UNKNOWN_LENGTH;
  const struct shape_form *form = shape_form (run->state, spot.object);
  uint32_t size = form->size;
  if (form->fill == SHAPE_FILL_TEXT)
    return form->is_open || text ? UNKNOWN_LENGTH : size - 1 - pointer.number;
  for (int64_t length = 0; length < MAX_STRING; length++, pointer.number++)
    {
      if ((!is_known && pointer.number >= size)
          || !shape_locate (run, pointer, 1, false, &spot))
        break;
      struct shape_value byte = shape_read (run, spot, 8);
      if ((!is_known && !shape_is_number (byte))
          || !shape_check_set (run, byte, "is read as a part of a string"))
        break;
      is_known &= byte.kind == SHAPE_CONSTANT;
      if (text)
        text[length] = (char)byte.number;
      if (byte.kind == SHAPE_CONSTANT && !(char)byte.number)
        return is_known ? length : UNKNOWN_LENGTH;
    }
  shape_doubt (run, "the end of a string cannot be found");
  return UNKNOWN_LENGTH;
}

static struct shape_value
length_value (struct shape_run *run, int64_t length, int64_t more)
{
  return length == UNKNOWN_LENGTH
             ? shape_fresh (run, (struct shape_range){ more, INT64_MAX / 2 },
                            SHAPE_APPROXIMATE)
             : shape_constant (length + more);
}

static void
model_strlen (struct shape_run *run)
{
  shape_set_result (
      run, length_value (run, read_string (run, argument (run, 0), NULL), 0));
}

static void
model_strdup (struct shape_run *run)
{
  int64_t length = read_string (run, argument (run, 0), NULL);
  if (!fails (run))
    allocate (run, length_value (run, length, 1), SHAPE_FILL_TEXT);
}

static void
model_strcpy (struct shape_run *run)
{
  struct shape_value to = argument (run, 0), from = argument (run, 1);
  int64_t length = read_string (run, from, NULL);
  if (length == UNKNOWN_LENGTH)
    shape_doubt (run, "it copies a string of unknown length");
  shape_copy (run, to, from, length);
  to.number += to.kind == SHAPE_UNTESTED ? 0 : length;
  shape_fill (run, to, shape_constant (0), 1);
  shape_set_result (run, argument (run, 0));
}

static void
model_strcmp (struct shape_run *run)
{
  char a[MAX_STRING], b[MAX_STRING];
  bool is_known = read_string (run, argument (run, 0), a) != UNKNOWN_LENGTH;
  is_known &= read_string (run, argument (run, 1), b) != UNKNOWN_LENGTH;
  int order = is_known ? strcmp (a, b) : 0;
  shape_set_result (run, is_known ? shape_constant ((order > 0) - (order < 0))
                                  : shape_plain (SHAPE_ANY));
}

static void
model_memset (struct shape_run *run)
{
  int64_t size;
  struct shape_value filler = argument (run, 1);
  if (shape_pinned_operand (run, 3, &size))
    shape_fill (run, argument (run, 0),
                shape_is_null (filler) ? shape_constant (0)
                                       : shape_plain (SHAPE_ANY),
                size);
  shape_set_result (run, argument (run, 0));
}

static void
model_memmove (struct shape_run *run)
{
  int64_t size;
  if (shape_pinned_operand (run, 3, &size))
    shape_copy (run, argument (run, 0), argument (run, 1), size);
  shape_set_result (run, argument (run, 0));
}

static void
model_memcpy (struct shape_run *run)
{
  struct shape_value to = argument (run, 0), from = argument (run, 1);
  uint64_t distance = (uint64_t)to.number - from.number;
  int64_t size;
  if (shape_pinned_operand (run, 3, &size) && to.kind >= SHAPE_ADDRESS
      && to.kind == from.kind && to.index == from.index && distance
      && (distance < (uint64_t)size || -distance < (uint64_t)size))
    shape_fault (run, "overlap", IR_NONE,
                 "the source and the target of memcpy overlap");
  model_memmove (run);
}

/* A stream is the library's, so nothing is known of a good one.  */
static void
check_stream (struct shape_run *run, uint32_t position)
{
  struct shape_value stream = argument (run, position);
  if (!shape_is_number (stream) || stream.kind == SHAPE_CONSTANT)
    shape_doubt (run, "a stream is not one that the library gave");
}

static void
model_puts (struct shape_run *run)
{
  if (run->instruction->operand_count > 2)
    check_stream (run, 1);
  read_string (run, argument (run, 0), NULL);
  shape_set_result (run, shape_plain (SHAPE_ANY));
}

static void
print (struct shape_run *run, uint32_t position)
{
  char format[MAX_STRING];
  if (read_string (run, argument (run, position++), format) == UNKNOWN_LENGTH)
    shape_doubt (run, "a format is not a constant");
  for (const char *at = format; !run->has_ended && (at = strchr (at, '%'));
       at++)
    {
      size_t span = strspn (++at, "0123456789+-#' .*hlLqjzt");
      bool has_precision = memchr (at, '.', span);
      for (; span; span--)
        position += *at++ == '*';
      if (*at == '%' || *at == 'm')
        continue;
      if (!*at || !strchr ("diouxXeEfFgGaAcsp", *at)
          || position + 1 >= run->instruction->operand_count
          || (*at == 's' && (has_precision || at[-1] == 'l')))
        shape_doubt (run, "a conversion of the format is not modelled");
      else if (*at == 's')
        read_string (run, argument (run, position), NULL);
      position++;
    }
  shape_set_result (run, shape_plain (SHAPE_ANY));
}

static void
model_printf (struct shape_run *run)
{
  print (run, 0);
}

static void
model_fprintf (struct shape_run *run)
{
  check_stream (run, 0);
  print (run, 1);
}

/* GCC turns some calls of fprintf into this.  */
static void
model_fwrite (struct shape_run *run)
{
  struct shape_spot spot;
  int64_t size, count;
  check_stream (run, 3);
  if (shape_pinned_operand (run, 2, &size)
      && shape_pinned_operand (run, 3, &count)
      && shape_locate (run, argument (run, 0), (uint64_t)size * count, false,
                       &spot)
      && !shape_form (run->state, spot.object)->is_constant)
    shape_doubt (run, "it writes a variable's bytes to a file");
  shape_set_result (run, shape_plain (SHAPE_ANY));
}

/* All that has not been lost is still held by a global or a frame.  */
static void
model_exit (struct shape_run *run)
{
  run->has_ended = true;
}

static void
model_rand (struct shape_run *run)
{
  shape_set_result (
      run,
      shape_fresh (run, (struct shape_range){ 0, INT32_MAX }, SHAPE_OUTSIDE));
}

static void
model_getchar (struct shape_run *run)
{
  shape_set_result (
      run,
      shape_fresh (run, (struct shape_range){ -1, UINT8_MAX }, SHAPE_OUTSIDE));
}

static struct shape_value
int_argument (struct shape_run *run)
{
  struct shape_value value = argument (run, 0);
  if (!shape_is_number (value))
    value = shape_constant (!shape_is_null (value));
  return shape_fit (run, value, SHAPE_INT);
}

static void
model_choose (struct shape_run *run)
{
  struct shape_value count = int_argument (run);
  shape_integer most = shape_range_of (run->state, count, SHAPE_INT).high;
  struct shape_value choice = shape_fresh (
      run, (struct shape_range){ 0, most > 0 ? most - 1 : 0 }, SHAPE_OUTSIDE);
  shape_assume (run, choice, IR_LESS, count, SHAPE_INT);
  shape_set_result (run, choice);
}

static void
model_assume (struct shape_run *run)
{
  shape_assume (run, int_argument (run), ~IR_EQUAL, shape_constant (0),
                SHAPE_INT);
}

static const struct model
{
  const char *name;
  /* How many arguments it has, or -N for N or more.  */
  int count;
  void (*run) (struct shape_run *);
} models[] = {
  { "malloc", 1, model_malloc },
  { "aligned_alloc", 2, model_malloc },
  { "calloc", 2, model_calloc },
  { "realloc", 2, model_realloc },
  { "free", 1, model_free },
  { "strdup", 1, model_strdup },
  { "strlen", 1, model_strlen },
  { "strcpy", 2, model_strcpy },
  { "strcmp", 2, model_strcmp },
  { "memset", 3, model_memset },
  { "memcpy", 3, model_memcpy },
  { "memmove", 3, model_memmove },
  { "puts", 1, model_puts },
  { "fputs", 2, model_puts },
  { "fwrite", 4, model_fwrite },
  { "printf", -1, model_printf },
  { "fprintf", -2, model_fprintf },
  { "abort", 0, model_exit },
  { "trap", 0, model_exit },
  { "exit", 1, model_exit },
  { "_exit", 1, model_exit },
  { "_Exit", 1, model_exit },
  { "__assert_fail", 4, model_exit },
  { "rand", 0, model_rand },
  { "random", 0, model_rand },
  { "getchar", 0, model_getchar },
  { "memcheck_choose", 1, model_choose },
  { "memcheck_assume", 1, model_assume },
  { "__VERIFIER_assume", 1, model_assume },
};

bool
shape_call_model (struct shape_run *run, const char *name)
{
  static const char prefix[] = "__builtin_";
  int count = (int)run->instruction->operand_count - 1;
  if (strncmp (name, prefix, sizeof prefix - 1) == 0)
    name += sizeof prefix - 1;
  if (ir_first_argument (run->instruction) != 1)
    return false;
  for (size_t i = 0; i < sizeof models / sizeof *models; i++)
    if ((models[i].count < 0 ? count >= -models[i].count
                             : count == models[i].count)
        && strcmp (name, models[i].name) == 0)
      {
        models[i].run (run);
        return true;
      }
  return false;
}
