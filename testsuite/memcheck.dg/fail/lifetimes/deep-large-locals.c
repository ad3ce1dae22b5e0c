/* { dg-modes interpret } */

static int
descend (int depth)
{
  char room[20000];
  char *volatile address = room; /* { dg-report "stack-overflow" "'room' of 20000 bytes" * } */
  address[0] = 0;
  return BAD || depth < 100 ? descend (depth + 1) + address[0] : 0;
}

int
main (void)
{
  return descend (0);
}
