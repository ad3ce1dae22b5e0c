/* Each kind of lock excludes, though its holder loses its turn.  */
/* { dg-options "-D_GNU_SOURCE -pthread" } */

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <time.h>

enum
{
  THREADS = 4,
  ROUNDS = 200
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spin;
static sem_t semaphore;
static int counts[5];
static atomic_int is_stopped;

static void
add_slowly (int *count)
{
  int before = *count;
  sched_yield ();
  *count = before + 1;
}

static void *
contend (void *unused)
{
  for (int i = 0; i < ROUNDS; i++)
    {
      pthread_mutex_lock (&mutex);
      add_slowly (&counts[0]);
      pthread_mutex_unlock (&mutex);

      pthread_mutex_lock (&recursive);
      pthread_mutex_lock (&recursive);
      pthread_mutex_unlock (&recursive);
      add_slowly (&counts[1]);
      pthread_mutex_unlock (&recursive);

      pthread_rwlock_wrlock (&rwlock);
      add_slowly (&counts[2]);
      pthread_rwlock_unlock (&rwlock);
      pthread_rwlock_rdlock (&rwlock);
      int seen = counts[2];
      sched_yield ();
      assert (counts[2] == seen);
      pthread_rwlock_unlock (&rwlock);

      pthread_spin_lock (&spin);
      counts[3]++;
      pthread_spin_unlock (&spin);

      sem_wait (&semaphore);
      add_slowly (&counts[4]);
      sem_post (&semaphore);
    }
  return unused;
}

static struct timespec
soon (void)
{
  struct timespec time;
  clock_gettime (CLOCK_REALTIME, &time);
  long nanoseconds = time.tv_nsec + 5000000;
  return (struct timespec){ time.tv_sec + nanoseconds / 1000000000,
                            nanoseconds % 1000000000 };
}

static void *
be_refused (void *checked)
{
  struct timespec time = soon ();
  assert (pthread_mutex_trylock (checked) == EBUSY);
  assert (pthread_mutex_unlock (checked) == EPERM);
  assert (pthread_mutex_timedlock (checked, &time) == ETIMEDOUT);
  assert (pthread_rwlock_trywrlock (&rwlock) == EBUSY);
  assert (pthread_rwlock_tryrdlock (&rwlock) == 0);
  pthread_rwlock_unlock (&rwlock);
  time = soon ();
  assert (sem_timedwait (&semaphore, &time) == -1 && errno == ETIMEDOUT);
  assert (sem_trywait (&semaphore) == -1 && errno == EAGAIN);
  return NULL;
}

static void
test_errors (void)
{
  pthread_mutexattr_t attributes;
  pthread_mutex_t checked;
  pthread_mutexattr_init (&attributes);
  pthread_mutexattr_settype (&attributes, PTHREAD_MUTEX_ERRORCHECK);
  pthread_mutex_init (&checked, &attributes);
  assert (pthread_mutex_lock (&checked) == 0);
  assert (pthread_mutex_lock (&checked) == EDEADLK);
  assert (pthread_mutex_destroy (&checked) == EBUSY);
  pthread_rwlock_rdlock (&rwlock);
  sem_wait (&semaphore);

  pthread_t thread;
  pthread_create (&thread, NULL, be_refused, &checked);
  pthread_join (thread, NULL);
  assert (pthread_mutex_unlock (&checked) == 0);
  assert (pthread_mutex_destroy (&checked) == 0);
}

/* Nearly all of its time is spent with the lock held.  */
static void *
hog (void *unused)
{
  while (!is_stopped)
    {
      pthread_mutex_lock (&mutex);
      for (volatile int i = 0; i < 997; i++)
        continue;
      pthread_mutex_unlock (&mutex);
    }
  return unused;
}

int
main (void)
{
  pthread_t threads[THREADS];
  pthread_spin_init (&spin, PTHREAD_PROCESS_PRIVATE);
  sem_init (&semaphore, 0, 1);
  for (int i = 0; i < THREADS; i++)
    pthread_create (&threads[i], NULL, contend, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_join (threads[i], NULL);
  for (int i = 0; i < 5; i++)
    assert (counts[i] == THREADS * ROUNDS);

  test_errors ();

  pthread_create (&threads[0], NULL, hog, NULL);
  sched_yield ();
  pthread_mutex_lock (&mutex);
  is_stopped = 1;
  pthread_mutex_unlock (&mutex);
  pthread_join (threads[0], NULL);
}
