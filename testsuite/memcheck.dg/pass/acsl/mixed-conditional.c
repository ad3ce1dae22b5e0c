/* A choice between a truth and a number is a number.  */

int
main (int argc, char **argv)
{
  (void)argv;
  /*@ assert (argc > 5 ? argc < 9 : 7) + 1 == 8; */
  /*@ assert (argc > 5 ? 7 : argc < 9) == 1; */
  /*@ assert argc > 5 ? argc < 9 : 7; */
}
