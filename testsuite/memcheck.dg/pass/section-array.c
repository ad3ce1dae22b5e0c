/* Entries that the linker gathers in one section are walked as an array.  */
/* { dg-like-unchecked } */
/* { dg-modes "native" } */

#include <stdio.h>

struct command
{
  const char *name;
  long id;
};

#define COMMAND(n, i) \
  static const struct command n \
      __attribute__ ((used, section ("commands"), aligned (8))) \
      = { #n, i }
COMMAND (build, 1);
COMMAND (clean, 2);
COMMAND (test, 4);
extern const struct command __start_commands[], __stop_commands[];

int
main (void)
{
  long sum = 0;
  for (const struct command *c = __start_commands; c < __stop_commands; c++)
    sum += c->id * c->name[0];
  printf ("%ld\n", sum);
}
