/* Coroutines run on heap stacks and hand each other pointers to their
   locals.  */
/* { dg-like-unchecked } */
/* { dg-modes "native" } */

#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

static ucontext_t scheduler, tasks[2];
static int *published[2];

static void
task (int id)
{
  int counts[4] = { 0 };
  published[id] = counts;
  for (int i = 0;; i++)
    {
      counts[i % 4]++;
      swapcontext (&tasks[id], &scheduler);
    }
}

int
main (void)
{
  for (int id = 0; id < 2; id++)
    {
      getcontext (&tasks[id]);
      tasks[id].uc_stack
          = (stack_t){ .ss_sp = malloc (1 << 18), .ss_size = 1 << 18 };
      makecontext (&tasks[id], (void (*) (void))task, 1, id);
    }
  for (int i = 0; i < 20; i++)
    swapcontext (&scheduler, &tasks[i % 2]);
  printf ("%d %d\n", published[0][1], published[1][3]);
  free (tasks[0].uc_stack.ss_sp), free (tasks[1].uc_stack.ss_sp);
}
