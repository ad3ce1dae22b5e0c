/* A waiting thread's registers, its keys, its thread-locals and a result that
   has yet to be joined are roots.  What a joined thread held is not.  */
/* { dg-modes interpret } */

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

static pthread_key_t key;
static _Thread_local void *own;

static void *
hold (void *unused)
{
  char *block = malloc (1);
  own = malloc (2);
  pthread_setspecific (key, malloc (3));
  pause ();
  free (block);
  return unused;
}

static void *
give (void *unused)
{
  (void)unused;
  return malloc (4);
}

static void *
lose (void *unused)
{
  own = malloc (5); /* { dg-report "leak" "5 bytes" } */
  if (!BAD)
    free (own);
  return unused;
}

int
main (void)
{
  pthread_t thread;
  pthread_key_create (&key, NULL);
  pthread_create (&thread, NULL, hold, NULL);
  pthread_create (&thread, NULL, give, NULL);
  pthread_create (&thread, NULL, lose, NULL);
  pthread_join (thread, NULL);
}
