/* A count of bits is set if the bits that decide it are.  */
/* { dg-modes "interpret" } */

int
main (void)
{
  unsigned char bytes[4];
  unsigned word;
  bytes[0] = BAD ? 0 : 8;
  __builtin_memcpy (&word, bytes, sizeof word);
  int zeros = __builtin_ctz (word * 3);
  if (zeros == 3) /* { dg-report "uninitialized" } */
    return 0;
  return 1;
}
