/* Lists of equal content hash alike, wherever they lie and whatever their
   padding holds.  */

#include <memcheck.h>
#include <stdlib.h>

struct node
{
  char key;
  const char *name;
  struct node *next;
};

static struct node *
cons (char key, struct node *next)
{
  struct node *node = malloc (sizeof *node);
  node->key = key;
  node->name = "node";
  node->next = next;
  return node;
}

int
main (void)
{
  static struct node *first, *second;
  first = cons (1, cons (2, NULL));
  second = cons (1, NULL);
  if (memcheck_heap_hash (first) == memcheck_heap_hash (second))
    return 1;
  second->next = cons (2, NULL);
  if (memcheck_heap_hash (first) != memcheck_heap_hash (second))
    return 2;
  second->next->key = 3;
  return memcheck_heap_hash (first) == memcheck_heap_hash (second);
}
