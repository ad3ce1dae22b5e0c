/* Results, keys, cleanups, errno, and a main thread that ends first.  */
/* { dg-options "-pthread" } */
/* { dg-output "^last\nat exit\n$" } */

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

static pthread_key_t key;
static pthread_t first;
static _Thread_local int own = 7;
static atomic_int destructions, cleanups, is_set;

/* Asks for one more round.  */
static void
destroy (void *value)
{
  assert (own == 8 && !pthread_getspecific (key));
  if (destructions++ % 2 == 0)
    pthread_setspecific (key, value);
  else
    free (value);
}

static void
clean (void *order)
{
  assert (cleanups++ % 2 == (long)order);
}

static void
leave (void *result)
{
  pthread_cleanup_push (clean, (void *)0);
  pthread_exit (result);
  pthread_cleanup_pop (0);
}

static void *
live (void *data)
{
  assert (own++ == 7 && !pthread_equal (pthread_self (), first));
  pthread_setspecific (key, malloc (1));
  errno = EDOM;
  sched_yield ();
  assert (errno == EDOM);
  pthread_cleanup_push (clean, (void *)1);
  if (data)
    leave (data);
  pthread_cleanup_pop (0);
  return &key;
}

static void *
set_flag (void *unused)
{
  is_set = 1;
  return unused;
}

static void
say_goodbye (void)
{
  puts ("at exit");
}

static void *
outlive (void *unused)
{
  void *result;
  assert (pthread_join (first, &result) == 0 && result == &first);
  puts ("last");
  return unused;
}

int
main (void)
{
  pthread_t thread;
  first = pthread_self ();
  pthread_key_create (&key, destroy);
  for (int i = 0; i < 20; i++)
    {
      void *result;
      pthread_create (&thread, NULL, live, i % 2 ? &thread : NULL);
      errno = ERANGE;
      sched_yield ();
      assert (errno == ERANGE);
      pthread_join (thread, &result);
      assert (result == (i % 2 ? (void *)&thread : &key));
    }
  assert (destructions == 40 && cleanups == 20 && own == 7);
  assert (pthread_join (first, NULL) == EDEADLK);

  pthread_attr_t attributes;
  pthread_attr_init (&attributes);
  pthread_attr_setdetachstate (&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize (&attributes, 1 << 16);
  pthread_create (&thread, &attributes, set_flag, NULL);
  while (!is_set)
    continue;

  atexit (say_goodbye);
  pthread_create (&thread, &attributes, outlive, NULL);
  pthread_exit (&first);
}
