/* An index that is made of positive terms is negative once it overflows.  */

#include <stdlib.h>

static __attribute__ ((noinline)) char
pixel (const char *image, unsigned short row, unsigned short column)
{
  int index = row * 65535 + column;
  return image[index]; /* { dg-report "out-of-bounds" "before the start" } */
}

int
main (void)
{
  volatile unsigned short place = BAD ? 65535 : 0;
  char *image = calloc (1, 1);
  char value = pixel (image, place, place);
  free (image);
  return value;
}
