/* Unset bytes that are used, and those that a call leaves unset.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

#include <pthread.h>
#include <unistd.h>

static volatile size_t sink;

/* Four bytes and a terminator, of which the third is unset if BAD.  */
static char *
with_hole (void)
{
  char *text = fresh (5);
  text[0] = text[1] = text[3] = '1';
  text[4] = '\0';
  if (!BAD)
    text[2] = '1';
  return text;
}

static int
by_first_byte (const void *left, const void *right)
{
  return *(const char *)left - *(const char *)right;
}

int
main (void)
{
  /* { dg-report "uninitialized" "" .+1 } */
  sink = strlen (with_hole ());
  /* { dg-report "uninitialized" "" .+1 } */
  sink = strcmp (with_hole (), "1111");
  /* { dg-report "uninitialized" "" .+1 } */
  sink = memcmp (with_hole (), "1111", opaque (4));
  /* { dg-report "uninitialized" "" .+1 } */
  sink = atoi (with_hole ());
  /* { dg-report "uninitialized" "" .+1 } */
  sink = access (with_hole (), F_OK);
  /* { dg-report "uninitialized" "" .+1 } */
  sink = snprintf (NULL, 0, "-%s", with_hole ());
  /* { dg-report "uninitialized" "" .+1 } */
  sink = write (-1, with_hole (), 4);

  char *moved = memmove (fresh (5), with_hole (), opaque (5));
  /* { dg-report "uninitialized" "" .+1 } */
  sink = strlen (moved);

  char *sorted = with_hole ();
  sorted[1] = '2';
  qsort (sorted + 1, 2, 2, by_first_byte);
  sink = write (-1, sorted + 3, 1);
  /* { dg-report "uninitialized" "" .+1 } */
  sink = write (-1, sorted + 4, 1);

  char *printed = fresh (8);
  sprintf (printed, "%d", BAD ? 1 : 12);
  /* { dg-report "uninitialized" "" .+1 } */
  sink = write (-1, printed, 3);

  int *count = fresh (sizeof *count);
  sink = sscanf (BAD ? "1" : "1,", "%*d,%n", count);
  /* { dg-report "uninitialized" "" .+1 } */
  sink = write (-1, count, sizeof *count);

  pthread_mutex_t *mutex = fresh (sizeof *mutex);
  if (!BAD)
    pthread_mutex_init (mutex, NULL);
  /* { dg-report "uninitialized" "" .+1 } */
  pthread_mutex_trylock (mutex);
}
