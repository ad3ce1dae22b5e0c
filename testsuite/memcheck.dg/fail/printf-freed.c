/* A freed string is given to printf.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (void)
{
  char *volatile name = strdup ("gone");
  if (BAD)
    free (name);
  printf ("[%s]\n", name); /* { dg-report "use-after-free" } */
  if (!BAD)
    free (name);
}
