/* Constructors, main, exit handlers and destructors run in order, also when
   it is a library that calls exit.  */
/* { dg-args "first" } */
/* { dg-status 3 } */
/* { dg-output "^early late first on_exit-3-data second added atexit end" } */
/* { dg-stderr "giving up" } */

#include <assert.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern char **environ;

static __attribute__ ((constructor (300))) void
late (void)
{
  printf ("late ");
}
static __attribute__ ((constructor (200))) void
early (void)
{
  printf ("early ");
}
static __attribute__ ((destructor)) void
end (void)
{
  printf ("end\n");
}
static void
last (void)
{
  printf ("atexit ");
}
static void
added (void)
{
  printf ("added ");
}
static void
second (void)
{
  printf ("second ");
  atexit (added);
}

static void
with_status (int status, void *data)
{
  printf ("on_exit-%d-%s ", status, (char *)data);
  free (data);
}

int
main (int argc, char **argv, char **envp)
{
  assert (argc == 2 && !argv[2] && envp == environ);
  printf ("%s ", argv[1]);
  atexit (last);
  atexit (second);
  on_exit (with_status, strdup ("data"));
  errx (3, "giving up");
}
