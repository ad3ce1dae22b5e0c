/* A program that links only with -O needs its inline bodies interpreted.  */
/* { dg-levels "-O2" } */

inline int
twice (int n)
{
  return 2 * n;
}

int
main (int argc, char **argv)
{
  (void)argv;
  return twice (argc) - 2;
}
