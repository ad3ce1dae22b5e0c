/* Memory that is freed all at once, or back to a mark.  An obstack would do,
   but the compiler and the C library each export their own, with different
   layouts.

       struct acsl_arena arena = { 0 }, mark = arena;
       char *name = acsl_copy_text (&arena, text, 3);
       acsl_release (&arena, mark);  */

#ifndef MEMCHECK_ACSL_ARENA_H
#define MEMCHECK_ACSL_ARENA_H

#include <stddef.h>

#define ACSL_COUNT(array) (sizeof (array) / sizeof *(array))

struct acsl_arena
{
  struct acsl_block *block;
  size_t used;
};

/* End the process if POINTER, a new allocation, is null.  */
void *acsl_allocated (void *pointer);

/* SIZE bytes of 0.  */
void *acsl_allocate (struct acsl_arena *arena, size_t size);
#define ACSL_NEW(arena, type, count) \
  ((type *)acsl_allocate (arena, (count) * sizeof (type)))

char *acsl_copy_text (struct acsl_arena *arena, const char *text,
                      size_t length);

/* Free what was allocated since ARENA had the value MARK.  */
void acsl_release (struct acsl_arena *arena, struct acsl_arena mark);

#endif
