/* What is written between two creations is ordered with only one thread.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static int setting;

static void *
get (void *unused)
{
  return setting ? unused : NULL; /* { dg-report "data-race" "'setting'" } */
}

static void *
rest (void *unused)
{
  return unused;
}

int
main (void)
{
  pthread_t first, second;
  pthread_create (&first, NULL, BAD ? get : rest, NULL);
  setting = 1;
  pthread_create (&second, NULL, get, NULL);
  pthread_join (second, NULL);
  pthread_join (first, NULL);
}
