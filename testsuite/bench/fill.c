/* For each number of the input but the first, which is a length: fill a new
   array with it.  The array is older than the input, so a saved state has it
   and every write must be recorded.  0 ends the run.  */

#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  unsigned length, value;
  if (scanf ("%u", &length) != 1 || !length)
    return 1;
  do
    {
      unsigned *array = malloc (length * sizeof *array);
      if (scanf ("%u", &value) != 1)
        value = 0;
      for (unsigned i = 0; i < length; i++)
        array[i] = value;
      printf ("%u\n", array[0]);
      free (array);
    }
  while (value);
  return 0;
}
