/* A member in an `assigns' clause brings along the padding after it, and
   nothing more.  */

#include <string.h>

struct entry
{
  char kind;
  long key;
  unsigned flag : 1;
  struct
  {
    short low;
    char high;
  } inner;
  char name[3];
};

//@ assigns p->kind, p->key, p->flag, p->inner.low, p->inner.high, p->name[..];
static void
copy (struct entry *p, const struct entry *from)
{
  *p = *from;
}

/*@ assigns a[0 .. n - 1].kind, a[0 .. n - 1].key, a[0 .. n - 1].flag,
      a[0 .. n - 1].inner, a[0 .. n - 1].name[0 .. 2]; */
static void
clear (struct entry *a, int n)
{
  memset (a, 0, n * sizeof *a);
}

//@ assigns p->kind;
static void /* { dg-report "contract" "byte 8 of 'one'" .-1 } */
set_kind (struct entry *p)
{
  memset (p, 1, 8 + BAD);
}

int
main (void)
{
  struct entry one, three[3];
  clear (three, 3);
  copy (&one, &three[1]);
  set_kind (&one);
}
