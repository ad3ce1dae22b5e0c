/* A freed block is not reused while only a register of a waiting thread points
   to it.  */
/* { dg-modes native } */

#include <pthread.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

enum
{
  SIZE = 40,
  BLOCKS = 100000
};

static volatile uintptr_t disguised;
static sem_t is_held;
static int ends[2];

/* In a thread of its own, so that no copy of the pointer is left.  */
static void *
make_and_free (void *unused)
{
  void *block = calloc (1, SIZE);
  disguised = ~(uintptr_t)block;
  free (block);
  return unused;
}

static void *
hold (void *unused)
{
  char byte;
  register char *block __asm__("r15") = (char *)~disguised;
  __asm__ volatile(""
                   : "+r"(block));
  sem_post (&is_held);
  if (read (ends[0], &byte, 1) != 1)
    abort ();
  __asm__ volatile(""
                   : "+r"(block));
  if (BAD)
    *block = byte; /* { dg-report "use-after-free" } */
  return unused;
}

int
main (void)
{
  pthread_t thread;
  if (pipe (ends) != 0 || sem_init (&is_held, 0, 0) != 0)
    abort ();
  pthread_create (&thread, NULL, make_and_free, NULL);
  pthread_join (thread, NULL);
  pthread_create (&thread, NULL, hold, NULL);
  sem_wait (&is_held);
  /* Time for it to get from one call into the next.  */
  usleep (200000);
  for (int i = 0; i < BLOCKS; i++)
    {
      void *volatile block = malloc (SIZE);
      if (~(uintptr_t)block == disguised)
        abort ();
      free (block);
    }
  if (write (ends[1], "", 1) != 1)
    abort ();
  pthread_join (thread, NULL);
}
