/* Going from a member back to the struct that holds it.  */
/* { dg-like-unchecked } */

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

struct link
{
  struct link *next;
};

struct job
{
  char name[12];
  struct link link;
  int id;
};

__attribute__ ((noipa)) static struct job *
job_of (struct link *l)
{
  return (struct job *)((char *)l - offsetof (struct job, link));
}

int
main (void)
{
  struct job *heap = calloc (1, sizeof *heap),
             local = { "local", { &heap->link }, 7 };
  for (struct link *l = &local.link; l; l = l->next)
    printf ("%s %d\n", job_of (l)->name, job_of (l)->id);
  printf (
      "%d\n",
      ((struct job *)((char *)local.name - offsetof (struct job, name)))->id);
  free (heap);
}
