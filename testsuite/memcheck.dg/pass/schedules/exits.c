/* The last thread runs the exit handlers, after all the others' accesses.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "../../fail/schedules/support/together.h"

static atomic_int arrived;
static int cells[2];

static void
check (void)
{
  assert (arrived == 2 && cells[0] && cells[1]);
}

static void *
work (void *cell)
{
  arrived++;
  *(int *)cell = 1;
  return NULL;
}

int
main (void)
{
  pthread_t thread;
  atexit (check);
  pthread_create (&thread, NULL, work, &cells[0]);
  pthread_create (&thread, NULL, work, &cells[1]);
  pthread_exit (NULL);
}
