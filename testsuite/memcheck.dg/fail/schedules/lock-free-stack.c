/* Treiber's stack.  A popped node may still be read by another thread.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

struct node
{
  struct node *next;
};

static _Atomic (struct node *) top;
static struct node *retired[2];

static void
push (struct node *node)
{
  struct node *old = top;
  do
    node->next = old;
  while (!atomic_compare_exchange_weak (&top, &old, node));
}

static struct node *
pop (void)
{
  struct node *old = top, *next;
  do
    next = old->next; /* { dg-report "use-after-free" } */
  while (!atomic_compare_exchange_weak (&top, &old, next));
  return old;
}

static void *
work (void *index)
{
  push (malloc (sizeof (struct node)));
  if (BAD)
    free (pop ());
  else
    retired[(intptr_t)index] = pop ();
  return NULL;
}

int
main (void)
{
  TOGETHER (work, work);
  assert (!top);
  free (retired[0]);
  free (retired[1]);
}
