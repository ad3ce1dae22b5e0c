/* Building a unit.  */

#include "ir/builder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A table's capacity follows from its count, so it need not be stored.  */
static size_t
capacity_for (size_t count)
{
  return count < 2 ? count : (size_t)2 << (63 - __builtin_clzl (count - 1));
}

void *
ir_grow (void *items, size_t size, ir_index count, size_t more)
{
  if (count + more <= capacity_for (count))
    return items;
  items = count + more < IR_NONE
              ? reallocarray (items, capacity_for (count + more), size)
              : NULL;
  if (!items)
    {
      fputs ("memcheck: the translation unit is too large for memory\n",
             stderr);
      abort ();
    }
  return items;
}

ir_index
ir_add_string (struct ir_unit *unit, const char *text)
{
  size_t size = strlen (text) + 1;
  const char *copy = memcpy (ir_grow (NULL, 1, 0, size), text, size);
  return IR_APPEND (unit->strings, copy);
}

uint32_t
ir_add_data (struct ir_unit *unit, const void *bytes, size_t size)
{
  uint32_t start = unit->data.count;
  if (size == 0)
    return start;
  unit->data.items = ir_grow (unit->data.items, 1, start, size);
  memcpy (unit->data.items + start, bytes, size);
  unit->data.count += (uint32_t)size;
  return start;
}

void
ir_unit_free (struct ir_unit *unit)
{
  for (ir_index i = 0; i < unit->strings.count; i++)
    free ((void *)unit->strings.items[i]);
  for (ir_index i = 0; i < unit->signatures.count; i++)
    free (unit->signatures.items[i].parameters.items);
  for (ir_index i = 0; i < unit->layouts.count; i++)
    free (unit->layouts.items[i].members.items);
  for (ir_index i = 0; i < unit->globals.count; i++)
    free (unit->globals.items[i].relocations.items);
  for (ir_index i = 0; i < unit->functions.count; i++)
    {
      struct ir_function *function = &unit->functions.items[i];
      free (function->parameters.items);
      free (function->registers.items);
      free (function->locals.items);
      free (function->blocks.items);
      free (function->instructions.items);
      free (function->operands.items);
    }
  free ((void *)unit->strings.items);
  free (unit->data.items);
  free (unit->types.items);
  free (unit->signatures.items);
  free (unit->places.items);
  free (unit->variables.items);
  free (unit->layouts.items);
  free (unit->constants.items);
  free (unit->symbols.items);
  free (unit->globals.items);
  free (unit->functions.items);
  *unit = (struct ir_unit){ 0 };
}
