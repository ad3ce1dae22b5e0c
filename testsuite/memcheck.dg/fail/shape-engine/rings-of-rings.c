/* Each item of a ring holds the head of another ring.  */

#include "support/link.h"

struct part
{
  int value;
  struct link link;
};
struct whole
{
  struct link parts;
  struct link link;
};

int
main (void)
{
  struct link all;
  link_clear (&all);
  while (any ())
    {
      struct whole *whole = allocate (sizeof *whole);
      link_clear (&whole->parts);
      link_before (&all, &whole->link);
      while (any ())
        {
          struct part *part = allocate (sizeof *part);
          link_before (&whole->parts, &part->link);
        }
    }
  while (all.next != &all)
    {
      struct whole *whole = OWNER (all.next, struct whole, link);
      while (whole->parts.next != (BAD ? whole->parts.prev : &whole->parts))
        {
          struct link *first = whole->parts.next;
          link_remove (first);
          free (OWNER (first, struct part, link));
        }
      link_remove (&whole->link);
      free (whole); /* { dg-shape leak } */
    }
}
