/* strcpy runs out of an array member into the next member.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <string.h>

struct account
{
  char name[8];
  int balance, limit;
};

int
main (void)
{
  const char *volatile name = BAD ? "ten letter" : "seven..";
  struct account a = { 0 };
  strcpy (a.name, name); /* { dg-report "out-of-bounds" } */
  printf ("%d\n", a.balance);
}
