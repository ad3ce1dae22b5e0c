/* { dg-modes "interpret" } */

#include <assert.h>

int
main (int argc, char **argv)
{
  assert (argv[argc - !BAD]); /* { dg-report "assertion" "argv.argc" } */
}
