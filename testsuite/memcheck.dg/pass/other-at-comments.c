/* Doxygen groups and Splint annotations also begin with an at sign, and are
   not contracts.  */
/* { dg-like-unchecked } */

#include <stdio.h>

/** @name Names */
/*@{*/
static /*@null@*/ /*@observer@*/ const char *
name (/*@unused@*/ int id)
{
  return "name";
}

//@}
/*@-nullpass@*/
int
main (void)
{
  puts (name (1));
}
