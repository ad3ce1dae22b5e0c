/* The interpreter's locals do not lie in its frames, and it says so.  */
/* { dg-modes "interpret" } */
/* { dg-status 69 } */
/* { dg-stderr "address of a frame" } */

int
main (void)
{
  char marker = 0;
  const char *volatile here = &marker;
  return here < (const char *)__builtin_frame_address (0);
}
