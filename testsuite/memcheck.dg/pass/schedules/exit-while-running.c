/* The process can end at any point of another thread's work.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "../../fail/schedules/support/together.h"

static atomic_int phase;

static void
say_goodbye (void)
{
  phase = 2;
}

static void *
work (void *unused)
{
  for (int *block = NULL;; phase ^= 1)
    {
      free (block);
      block = malloc (sizeof *block);
    }
  return unused;
}

int
main (void)
{
  pthread_t thread;
  atexit (say_goodbye);
  pthread_create (&thread, NULL, work, NULL);
}
