/* A library built without the plugin writes every byte value into the
   program's memory, allocates, frees and calls back.  */
/* { dg-like-unchecked } */
/* { dg-modes "native" } */
/* { dg-unchecked-sources "support/plain-library.c" } */

#include <stdio.h>
#include <stdlib.h>

void library_fill (unsigned char *bytes, int count, int value);
void library_fill_later (int value);
void library_keep (unsigned char **where);
int *library_new (void);
void library_free (void *block);
void library_call (void (*back) (int *values, int count));

static void
sum (int *values, int count)
{
  printf ("%d\n", values[0] + values[count - 1]);
}

int
main (void)
{
  int odd = 0;
  for (int value = 0; value < 256; value++)
    {
      unsigned char local[16], *heap = malloc (16), *indirect = malloc (16);
      library_fill (local, 16, value), library_fill (heap, 16, value);
      library_keep (&indirect), library_fill_later (value);
      for (int i = 0; i < 16; i++)
        if ((local[i] ^ heap[i] ^ indirect[i]) & 1)
          odd++;
      library_free (heap), free (indirect);
    }
  int *theirs = library_new ();
  if (theirs[3] == 3)
    printf ("%d\n", odd);
  free (theirs);
  library_call (sum);
}
