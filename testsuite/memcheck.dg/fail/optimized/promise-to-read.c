/* That a caller can read a block does not let the callee write it.  */

static const int limit = 1;

static __attribute__ ((noinline)) int
update (int *cell, int is_changed)
{
  if (is_changed)
    *cell = 1; /* { dg-report "read-only" "4 bytes" } */
  return 0;
}

int
main (int argc, char **argv)
{
  (void)argv;
  return update ((int *)&limit, BAD * argc);
}
