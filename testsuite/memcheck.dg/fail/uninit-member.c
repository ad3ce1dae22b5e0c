/* A constructor forgets one member.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

struct options
{
  int verbose, retries;
};

__attribute__ ((noipa)) static struct options *
new_options (void)
{
  struct options *o = malloc (sizeof *o);
  o->verbose = 0;
  if (!BAD)
    o->retries = 0;
  return o;
}

int
main (void)
{
  struct options *o = new_options ();
  if (o->retries) /* { dg-report "uninitialized" } */
    puts ("again");
  free (o);
}
