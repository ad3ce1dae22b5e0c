/* A variant is not compared with a round from before the loop last ended.  */

int
main (void)
{
  for (int run = 0; run < 2; run++)
    {
      int i = 0;
      if (run == 1)
        goto middle;
      //@ loop variant 3 - i;
      while (i < 3)
      middle:
        i++;
    }
}
