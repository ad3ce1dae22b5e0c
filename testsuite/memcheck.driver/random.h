/* What the generators of random programs share.  Each is run as

       GENERATOR SEED COUNT >cases.c 2>kinds

   and writes a program of COUNT cases, and the kind of report that each must
   give with -DBAD=1.  */

#ifndef MEMCHECK_TEST_RANDOM_H
#define MEMCHECK_TEST_RANDOM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define PICK(...) \
  ((const char *[]){ __VA_ARGS__ })[below ( \
      sizeof ((const char *[]){ __VA_ARGS__ }) / sizeof (char *))]

static uint64_t state;

static inline int
below (int limit)
{
  state = state * 6364136223846793005 + 1442695040888963407;
  return (int)((state >> 33) % limit);
}

/* WRITE_CASE writes the function case_NUMBER, and gives its kind.  */
static inline int
generate (int argc, char **argv, const char *(*write_case) (int number))
{
  if (argc != 3)
    {
      fprintf (stderr, "usage: %s SEED COUNT\n", argv[0]);
      return 2;
    }
  state = strtoull (argv[1], NULL, 10);
  int count = (int)strtol (argv[2], NULL, 10);
  puts ("#include \"random-cases.h\"");
  for (int i = 0; i < count; i++)
    fprintf (stderr, "%s\n", write_case (i));
  puts ("unsigned long (*const cases[]) (void) = {");
  for (int i = 0; i < count; i++)
    printf ("case_%d,\n", i);
  puts ("};");
  return 0;
}

#endif
