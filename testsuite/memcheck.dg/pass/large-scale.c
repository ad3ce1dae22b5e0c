/* Many threads, many blocks, and a huge block that is barely touched.  */
/* { dg-modes native } */
/* { dg-levels "-O2" } */
/* { dg-options "-pthread" } */

#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>

enum
{
  THREADS = 64,
  BLOCKS = 10000000
};

struct node
{
  struct node *next;
};

static pthread_barrier_t all_built;
static struct node *lists[THREADS];

/* Builds a list, and frees that of its neighbour.  */
static void *
work (void *argument)
{
  struct node **own = argument;
  for (int i = 0; i < BLOCKS / THREADS; i++)
    {
      struct node *node = malloc (sizeof *node);
      node->next = *own;
      *own = node;
    }
  pthread_barrier_wait (&all_built);
  struct node **other = &lists[(own - lists + 1) % THREADS];
  for (struct node *node; (node = *other); free (node))
    *other = node->next;
  return NULL;
}

int
main (void)
{
  /* A small machine refuses it, with or without the checks.  */
  size_t size = (size_t)16 << 30;
  char *volatile huge = malloc (size);
  if (huge)
    huge[0] = huge[size / 2] = huge[size - 1] = 1;
  struct rusage usage;
  if (getrusage (RUSAGE_SELF, &usage) != 0 || usage.ru_maxrss > 200 << 10
      || (huge && huge[size - 1] != 1))
    abort ();

  pthread_t threads[THREADS];
  pthread_barrier_init (&all_built, NULL, THREADS);
  for (int i = 0; i < THREADS; i++)
    if (pthread_create (&threads[i], NULL, work, &lists[i]) != 0)
      abort ();
  for (int i = 0; i < THREADS; i++)
    pthread_join (threads[i], NULL);
  free (huge);
}
