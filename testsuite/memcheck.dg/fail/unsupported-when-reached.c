/* What the IR cannot say matters only when it is reached.  */
/* { dg-modes "interpret" } */
/* { dg-status 69 } */
/* { dg-stderr {reached.c:22:.*inline assembly} } */

static volatile _Decimal64 price = 1.5dd, copy;

int
main (int argc, char **argv)
{
  copy = price;
  if (!argv)
    price *= copy;
  int hidden = argc;
  /* clang-format off */
  __asm__("" : "+r"(hidden));
  /* clang-format on */
  if (hidden != argc)
    __asm__("ud2");

  if (hidden == argc)
    __asm__("nop");
}
