/* Trailing arrays of length none, zero and one that stand for more.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct a
{
  int n;
  char text[];
};

struct b
{
  int n;
  char text[0];
};

struct c
{
  int n;

  union
  {
    char text[1];
    long align;
  } u;
};

int
main (void)
{
  struct a *a = malloc (sizeof *a + 20);
  struct b *b = malloc (sizeof *b + 20);
  struct c *c = malloc (sizeof *c + 20);
  strcpy (a->text, "a flexible member"), strcpy (b->text, "a zero-length one"),
      strcpy (c->u.text, "the struct hack");
  for (volatile int i = 0; i < 15; i++)
    printf ("%c%c%c", a->text[i], b->text[i], c->u.text[i]);
  free (a), free (b), free (c);
}
