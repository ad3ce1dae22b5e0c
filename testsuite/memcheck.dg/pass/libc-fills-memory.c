/* The C library fills the program's memory and hands out its own.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>
#include <ctype.h>
#include <errno.h>
#include <sys/stat.h>
#include <time.h>

int
main (int argc, char **argv)
{
  struct stat st;
  struct tm tm;
  time_t day = 86400;
  char text[32], *end;
  int (*volatile through_pointer) (const char *, struct stat *) = stat;
  if (through_pointer ("/", &st) == 0 && S_ISDIR (st.st_mode))
    puts ("directory");
  if (gmtime_r (&day, &tm) && strftime (text, sizeof text, "%F", &tm))
    printf ("%s %d\n", text, tm.tm_wday);
  if (strtol ("99999999999999999999z", &end, 10) && errno == ERANGE)
    printf ("%c %d\n", *end, !!isalpha (*end));
  printf ("%d %d %d\n", gmtime (&day)->tm_mday, argv[argc] == NULL,
          getenv ("PATH")[0] != 0);
}
