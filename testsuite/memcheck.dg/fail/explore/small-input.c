/* One value of a byte indexes past a table.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "uchar gives 200" } */

unsigned char __VERIFIER_nondet_uchar (void);

static int widths[200];

int
main (void)
{
  unsigned char c = __VERIFIER_nondet_uchar ();
  if (c >= 200 + BAD)
    return 0;
  return widths[c]; /* { dg-report "out-of-bounds" } */
}
