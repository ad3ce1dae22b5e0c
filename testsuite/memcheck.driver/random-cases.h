/* The start of each program that a generator of random.h writes.  Its
   arguments are the numbers of the cases to run.  */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FAR __attribute__ ((noinline))

#define ADD(element) sum += (element)
#define TEST(element) \
  if ((element)&1) \
  sum += round
#define SET(element) (element) = round
#define FLIP(element) (element) ^= 1
#define STAIN(element) (element) = 0x9d9d - round % 2

struct bits
{
  unsigned char low : 3, bit : 1, high : 4;
};

/* The optimizer cannot know that it stays so.  */
int zero;

void *kept;

extern unsigned long (*const cases[]) (void);

static void
release (void *block)
{
  free (block);
}

static FAR void
release_far (void *block)
{
  release (block);
}

void (*release_by_pointer) (void *block) = release;

/* Gives BLOCK, or with BAD a dead local.  */
static inline void *
expire (void *block)
{
  long local[256];
  memset (local, 1, sizeof local);
  void *volatile result = BAD ? local : block;
  return result;
}

static FAR void *
expire_far (void *block)
{
  return expire (block);
}

int
main (int argc, char **argv)
{
  for (int i = 1; i < argc; i++)
    printf ("%s: %lu\n", argv[i], cases[atoi (argv[i])]());
  return 0;
}
