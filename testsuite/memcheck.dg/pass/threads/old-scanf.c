/* In GNU C89 the scanf functions have their plain names.  A thread that waits
   in one holds up no other.  */
/* { dg-options "-pthread -std=gnu89 -D_GNU_SOURCE" } */
/* { dg-output "12 and 34" } */
/* { dg-timeout 20 } */

#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static int ends[2];

static void *
answer (void *line)
{
  assert (write (ends[1], line, 3) == 3);
  return NULL;
}

int
main (void)
{
  pthread_t thread;
  int first, second;
  assert (pipe (ends) == 0 && dup2 (ends[0], STDIN_FILENO) == STDIN_FILENO);

  pthread_create (&thread, NULL, answer, "12\n");
  assert (scanf ("%d%*c", &first) == 1);
  pthread_join (thread, NULL);

  pthread_create (&thread, NULL, answer, "34\n");
  assert (fscanf (stdin, "%d%*c", &second) == 1);
  pthread_join (thread, NULL);

  printf ("%d and %d\n", first, second);
  return 0;
}
