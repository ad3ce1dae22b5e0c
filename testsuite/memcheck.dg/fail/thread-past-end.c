/* One of several threads writes past a shared block.  */
/* { dg-like-unchecked } */

#include <pthread.h>
#include <stdlib.h>

static int *shared;

static void *
work (void *index)
{
  shared[(long)index] = 1; /* { dg-report "out-of-bounds" } */
  return NULL;
}

int
main (void)
{
  pthread_t threads[3];
  shared = calloc (3, sizeof *shared);
  for (long i = 0; i < 3; i++)
    pthread_create (&threads[i], NULL, work, (void *)(i + BAD));
  for (int i = 0; i < 3; i++)
    pthread_join (threads[i], NULL);
  free (shared);
}
