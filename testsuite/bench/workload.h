/* What the programs of `make bench' share.  Each takes a number of rounds of
   equal work, and prints a checksum.  */

#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdio.h>
#include <stdlib.h>

/* A fixed stream, so that every build does the same work.  */
static inline unsigned
next_random (void)
{
  static unsigned long long state = 88172645463325252ULL;
  state ^= state << 13;
  state ^= state >> 7;
  state ^= state << 17;
  return (unsigned)(state >> 32);
}

static inline int
rounds_of (int argc, char **argv)
{
  return argc > 1 ? (int)strtol (argv[1], NULL, 10) : 100;
}

/* The body of a main whose ROUND gives a checksum.  */
static inline int
run_rounds (int argc, char **argv, unsigned (*round) (void))
{
  unsigned sum = 0;
  for (int left = rounds_of (argc, argv); left > 0; left--)
    sum = sum * 31 + round ();
  printf ("%u\n", sum);
  return 0;
}

static inline int *
random_numbers (int count)
{
  int *numbers = malloc (count * sizeof *numbers);
  for (int i = 0; i < count; i++)
    numbers[i] = (int)(next_random () % 1000000);
  return numbers;
}

static inline int *
rising_numbers (int count)
{
  int *numbers = malloc (count * sizeof *numbers);
  for (int i = 0; i < count; i++)
    numbers[i] = 4 * i + (int)(next_random () % 4);
  return numbers;
}

/* Gives the median of COUNT random numbers.  */
static inline unsigned
sort_round (void (*sort) (int *numbers, int count), int count)
{
  int *numbers = random_numbers (count);
  sort (numbers, count);
  unsigned median = numbers[count / 2];
  free (numbers);
  return median;
}

#endif
