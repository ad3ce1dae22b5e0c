/* Each entry owns a buffer, which two of them come to share.  */

#include "support/list.h"

struct entry
{
  struct entry *next;
  char *buffer;
};

int
main (void)
{
  struct entry *list = NULL;
  while (unknown ())
    {
      struct entry *added = allocate (sizeof *added);
      if (BAD && list)
        added->buffer = list->buffer;
      else
        added->buffer = allocate (32);
      added->next = list;
      list = added;
    }

  while (list)
    {
      struct entry *rest = list->next;
      free (list->buffer); /* { dg-shape double-free } */
      free (list);
      list = rest;
    }
}
