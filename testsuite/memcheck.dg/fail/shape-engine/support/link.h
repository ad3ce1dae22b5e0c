/* Rings whose links and heads are members of other structs.  */

#include "any.h"

struct link
{
  struct link *next;
  struct link *prev;
};

#define OWNER(pointer, type, member) \
  ((type *)((char *)(pointer)-offsetof (type, member)))

static inline void
link_clear (struct link *head)
{
  head->next = head->prev = head;
}

static inline void
link_before (struct link *place, struct link *added)
{
  added->next = place;
  added->prev = place->prev;
  place->prev->next = added;
  place->prev = added;
}

static inline void
link_remove (struct link *link)
{
  link->prev->next = link->next;
  link->next->prev = link->prev;
}
