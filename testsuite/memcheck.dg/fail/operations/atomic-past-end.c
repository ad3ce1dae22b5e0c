int
main (void)
{
  int counts[2] = { 0, 0 };
  int *count = counts + 1 + BAD;
  return __sync_fetch_and_add (count, 1); /* { dg-report "out-of-bounds" } */
}
