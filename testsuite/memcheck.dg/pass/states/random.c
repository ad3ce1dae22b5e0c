/* Seeded random changes to a heap are undone, whatever their kind and size.
   The program keeps its own checksum of all that is set, with each input.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack --Iself-check" } */
/* { dg-input "0 1 0 2 1 3 0 4 0 5 2 6 0 7 1 8 4 9 0 10 0 11 1 12 3 13 0 0" } */
/* { dg-output "^=============$" } */

#include <memcheck.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLOCKS 8

static unsigned char *blocks[BLOCKS];
static size_t sizes[BLOCKS];
static unsigned seed;

static size_t
below (size_t limit)
{
  seed = seed * 1103515245 + 12345;
  return (seed >> 8) % limit;
}

static unsigned
checksum (void)
{
  unsigned sum = 0;
  for (int i = 0; i < BLOCKS; i++)
    for (size_t k = 0; k < sizes[i]; k++)
      sum = 31 * sum
            + (memcheck_initialized (&blocks[i][k], 1) ? blocks[i][k] : 256);
  return sum;
}

static void
change (void)
{
  size_t i = below (BLOCKS), other = below (BLOCKS);
  if (!blocks[i])
    blocks[i] = malloc (sizes[i] = 1 + below (below (2) ? 40 : 900));
  size_t start = below (2) ? below (sizes[i]) : 0;
  size_t size = sizes[i] - start - (below (2) ? below (sizes[i] - start) : 0);
  unsigned char *place = blocks[i] + start;
  /* One of these is the byte that fresh memory holds.  */
  unsigned char byte = 0x9c + below (3);
  switch (below (8))
    {
    case 0:
      free (blocks[i]);
      blocks[i] = NULL;
      sizes[i] = 0;
      break;
    case 1:
      blocks[i] = realloc (blocks[i], sizes[i] = size + below (100));
      break;
    case 2:
      memset (place, byte, size);
      break;
    case 3:
      memcheck_set_uninitialized (place, size);
      break;
    case 4:
      if (sizes[other] >= size)
        memmove (place, blocks[other], size);
      break;
    case 5:
      while (size)
        place[--size] = byte;
      break;
    default:
      for (size_t k = 0; k < size; k++)
        place[k] = byte;
    }
}

int
main (void)
{
  unsigned expected = checksum ();
  while (scanf ("%u", &seed) == 1 && seed)
    {
      putchar (checksum () == expected ? '=' : '!');
      for (int i = 0; i < 40; i++)
        change ();
      expected = checksum ();
    }
}
