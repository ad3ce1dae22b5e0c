/* Threads are unmade and brought back, with their thread-locals and keys, and
   so are exit handlers.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack --Iself-check" } */
/* { dg-input "0 1  0 2  1 3  2 4  0 5  0 0" } */
/* { dg-output "^13 key 14 key 19 key end 9 bye$" } */

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static _Thread_local int own = 10;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_key_t key;
static int sum;

static void
say (void *text)
{
  fputs (text, stdout);
}

static void
say_bye (void)
{
  say ("bye");
}

static void *
work (void *first)
{
  int value;
  own += *(int *)first;
  pthread_setspecific (key, "key ");
  pthread_mutex_lock (&lock);
  scanf ("%d", &value);
  sum += *(int *)first + value;
  pthread_mutex_unlock (&lock);
  printf ("%d ", own + value);
  return NULL;
}

int
main (void)
{
  int value;
  pthread_t thread;
  scanf ("%d", &value);
  pthread_key_create (&key, say);
  pthread_create (&thread, NULL, work, &value);
  pthread_join (thread, NULL);
  atexit (say_bye);
  scanf ("%d", &value);
  printf ("end %d ", sum);
}
