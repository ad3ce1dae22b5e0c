/* Barriers, once, keys and thread-locals order what they should.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include <stdio.h>
#include <unistd.h>

#include "../../fail/schedules/support/together.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_barrier_t barrier;
static pthread_spinlock_t lock;
static pthread_key_t key;
static _Thread_local int own;
static int cells[2], total;

static void
set_up (void)
{
  pthread_key_create (&key, free);
  pthread_spin_init (&lock, PTHREAD_PROCESS_PRIVATE);
}

static void *
work (void *index)
{
  own = (intptr_t)index;
  pthread_once (&once, set_up);
  pthread_setspecific (key, malloc (1));
  cells[own] = errno = own + 1;
  pthread_barrier_wait (&barrier);
  assert (errno == own + 1);
  sleep (1000);
  printf ("%d\n", cells[!own]);
  pthread_spin_lock (&lock);
  total += cells[!own];
  pthread_spin_unlock (&lock);
  pthread_exit (NULL);
}

int
main (void)
{
  pthread_barrier_init (&barrier, NULL, 2);
  TOGETHER (work, work);
  assert (total == 3);
}
