/* An annotation changes neither what a branch holds nor what the preprocessor
   keeps.  */
/* { dg-memcheck-options "halt=0" } */

#define LIMIT 1

int
main (void)
{
  int runs = 0;
  /* GCC 11 leaves these out with a warning, and runs the same statements.  */
  for (int i = 0; i < 2; i++)
    if (i == 0)
      /*@ assert i == 0; */
      runs++;
    else
      /*@ assert i > BAD; */ /* { dg-report "contract" "i = 1" * } */
      runs += 10;
#if __GNUC__ < 12
  int i = 1;
  /*@ assert i > BAD; */
#endif
  if (runs == 0)
    /*@ loop invariant \false; */
    while (runs)
      runs--;
#if 0
  /*@ assert \false; */
#endif
      /*@ assert LIMIT == 1; */
#undef LIMIT
#define LIMIT 11
  /*@ assert runs == LIMIT + BAD; */ /* { dg-report "contract" "runs = 11" } */
}
