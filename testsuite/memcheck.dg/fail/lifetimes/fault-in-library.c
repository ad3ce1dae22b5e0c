/* { dg-modes interpret } */

#include <dirent.h>

static int
file_of (DIR *folder)
{
  return dirfd (folder); /* { dg-report "null-dereference" "dirfd.*file_of.*main" } */
}

int
main (void)
{
  return file_of (BAD ? 0 : opendir (".")) < 0;
}
