/* The other half of several-files.c.  */

#include <stddef.h>

int table[3];

int
element (const int *array, size_t index)
{
  return array[index];
}

void
set_first (int *array)
{
  array[0] = 1;
}
