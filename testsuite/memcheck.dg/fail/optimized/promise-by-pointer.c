/* A call through a pointer promises nothing.  */

static int cells[1];

static __attribute__ ((noinline)) int
get (const int *cell)
{
  return *cell; /* { dg-report "out-of-bounds" } */
}

static int (*volatile getter) (const int *) = get;

int
main (void)
{
  return get (cells) + getter (cells + BAD);
}
