/* A nested function reaches its parent's variables when it is a thread's start
   routine, a key's destructor, a function called once or an exit handler.  */
/* { dg-options "-pthread -Wl,-z,execstack" } */
/* { dg-output "count is 1111" } */

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  int count = 1;
  pthread_key_t key;
  pthread_once_t once = PTHREAD_ONCE_INIT;
  void *start (void *value)
  {
    count += 10;
    pthread_setspecific (key, value);
    return NULL;
  }
  void destroy (void *value) { count += *(int *)value; }
  void initialize (void) { count += 1000; }
  void finish (void) { printf ("count is %d\n", count); }

  pthread_t thread;
  int amount = 100;
  pthread_key_create (&key, destroy);
  pthread_create (&thread, NULL, start, &amount);
  pthread_join (thread, NULL);
  pthread_once (&once, initialize);
  atexit (finish);
  exit (0);
}
