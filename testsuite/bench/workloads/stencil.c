/* Loops over bytes: blur an image, and take its histogram.  */

#include "../workload.h"

enum
{
  SIDE = 384,
  PASSES = 4,
  SHADES = 256
};

static void
blur (unsigned char *to, const unsigned char *from, int side)
{
  for (int i = side; i < side * (side - 1); i++)
    to[i] = (from[i - side] + from[i - 1] + 4 * from[i] + from[i + 1]
             + from[i + side])
            / 8;
}

static unsigned
one_round (void)
{
  unsigned char *image = malloc ((size_t)SIDE * SIDE),
                *blurred = calloc (SIDE, SIDE);
  for (int i = 0; i < SIDE * SIDE; i++)
    image[i] = next_random ();
  for (int pass = 0; pass < PASSES; pass++)
    {
      blur (blurred, image, SIDE);
      blur (image, blurred, SIDE);
    }
  unsigned histogram[SHADES] = { 0 };
  for (int i = 0; i < SIDE * SIDE; i++)
    histogram[image[i]]++;
  free (image);
  free (blurred);
  return histogram[SHADES / 2];
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
