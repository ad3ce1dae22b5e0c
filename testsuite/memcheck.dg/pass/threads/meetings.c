/* Condition variables, barriers, calls made once, and waits in callbacks.  */
/* { dg-options "-pthread" } */

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum
{
  THREADS = 3,
  ROUNDS = 50
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_once_t outer = PTHREAD_ONCE_INIT, inner = PTHREAD_ONCE_INIT;
static pthread_barrier_t step, *farewell;
static atomic_int arrivals, leaders;
static int turn, preparations;

static void
prepare_inner (void)
{
  sched_yield ();
  preparations++;
}

static void
prepare_outer (void)
{
  pthread_once (&inner, prepare_inner);
  preparations++;
}

static int
compare_together (const void *left, const void *right)
{
  pthread_barrier_wait (&step);
  return *(const int *)left - *(const int *)right;
}

static void *
take_part (void *data)
{
  int own = (int)(long)data;
  pthread_once (&outer, prepare_outer);
  assert (preparations == 2);
  for (int i = 0; i < ROUNDS; i++)
    {
      pthread_mutex_lock (&mutex);
      while (turn % THREADS != own)
        pthread_cond_wait (&changed, &mutex);
      turn++;
      pthread_cond_broadcast (&changed);
      pthread_mutex_unlock (&mutex);

      arrivals++;
      leaders += pthread_barrier_wait (&step) != 0;
      assert (arrivals >= THREADS * (i + 1));
    }

  int pair[] = { own + 1, own };
  qsort (pair, 2, sizeof *pair, compare_together);
  assert (pair[0] == own);

  if (pthread_barrier_wait (farewell) != 0)
    {
      pthread_barrier_destroy (farewell);
      free (farewell);
    }
  return NULL;
}

static void
test_timeout (void)
{
  pthread_condattr_t attributes;
  pthread_cond_t never;
  pthread_condattr_init (&attributes);
  pthread_condattr_setclock (&attributes, CLOCK_MONOTONIC);
  pthread_cond_init (&never, &attributes);

  struct timespec end, after;
  clock_gettime (CLOCK_MONOTONIC, &end);
  end.tv_sec += (end.tv_nsec + 10000000) / 1000000000;
  end.tv_nsec = (end.tv_nsec + 10000000) % 1000000000;
  pthread_mutex_lock (&mutex);
  assert (pthread_cond_timedwait (&never, &mutex, &end) == ETIMEDOUT);
  assert (pthread_cond_timedwait (&never, &mutex, &end) == ETIMEDOUT);
  assert (pthread_mutex_trylock (&mutex) == EBUSY);
  clock_gettime (CLOCK_MONOTONIC, &after);
  assert (after.tv_sec > end.tv_sec || after.tv_nsec >= end.tv_nsec);
}

int
main (void)
{
  pthread_t threads[THREADS];
  farewell = malloc (sizeof *farewell);
  pthread_barrier_init (farewell, NULL, THREADS);
  pthread_barrier_init (&step, NULL, THREADS);
  for (long i = 1; i < THREADS; i++)
    pthread_create (&threads[i], NULL, take_part, (void *)i);
  take_part (NULL);
  for (int i = 1; i < THREADS; i++)
    pthread_join (threads[i], NULL);
  assert (turn == THREADS * ROUNDS && leaders == ROUNDS);
  test_timeout ();
}
