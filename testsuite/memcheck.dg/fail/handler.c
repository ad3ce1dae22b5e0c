/* The program's handler sees each error, and decides what follows.  */
/* { dg-output "^out-of-bounds main 35\nout-of-bounds main 36\noverlap" } */

#include <memcheck.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static enum memcheck_action
decide (const struct memcheck_report *report, void *data)
{
  static const enum memcheck_action actions[]
      = { MEMCHECK_IGNORE, MEMCHECK_CONTINUE, MEMCHECK_DEFAULT };
  int *count = data;
  char *kind = strdup (report->kind);
  printf ("%s %s %u\n", kind, report->function, report->line);
  free (kind);
  if (!strstr (report->file, "handler.c") || !strstr (report->message, "byte"))
    abort ();
  return actions[(*count)++];
}

static char *volatile block;
static volatile size_t size = 4;

int
main (void)
{
  static int count;
  memcheck_set_handler (decide, &count);
  block = calloc (8, 1);

  /* The first is ignored, the run goes on after the second, and it ends at the
     third.  */
  block[8] = 0;
  block[9] = 0;                    /* { dg-report "out-of-bounds" } */
  memcpy (block, block + 1, size); /* { dg-report "overlap" } */
  abort ();
}
