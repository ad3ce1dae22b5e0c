/* Writes that leave their block or their member.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

#include <time.h>
#include <unistd.h>
#include <wchar.h>

static volatile size_t sink;

int
main (void)
{
  size_t size = opaque (4 - BAD);
  const char *abc = STRING ("abc");
  /* { dg-report "out-of-bounds" "" .+1 } */
  memset (fresh (size), 0, 4);
  /* { dg-report "out-of-bounds" "" .+1 } */
  strcpy (fresh (size), abc);
  /* { dg-report "out-of-bounds" "" .+1 } */
  strncpy (fresh (size), abc + 2, 4);
  /* { dg-report "out-of-bounds" "" .+1 } */
  strcat (strcpy (fresh (size), "a"), abc + 1);
  /* { dg-report "out-of-bounds" "" .+1 } */
  wcscpy (fresh (4 + size), L"a");
  /* { dg-report "out-of-bounds" "" .+1 } */
  snprintf (fresh (size), 99, "%d", 123);
  /* { dg-report "out-of-bounds" "" .+1 } */
  swprintf (fresh (4 + size), 99, L"%d", 1);
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = snprintf (NULL, 0, "%n", (int *)fresh (size));
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = sscanf (abc, "%s", (char *)fresh (size));
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = sscanf ("1", "%d", (int *)fresh (size));
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = read (-1, fresh (size), 4);
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = !fgets (fresh (size), 4, stdin);
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = strftime (fresh (size), 99, "%j", &(struct tm){ 0 });
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = mbstowcs (fresh (4 + size), "a", 99);
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = time (fresh (4 + size));

  struct
  {
    char name[4];
    int count;
  } record;
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = sscanf (BAD ? "four" : abc, "%s", record.name);
}
