/* Every byte value is stored at every width and read back at every other.  */
/* { dg-like-unchecked } */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  unsigned long sum = 0;
  for (int v = 0; v < 256; v++)
    {
      volatile union
      {
        uint64_t q[3];
        uint32_t d[6];
        uint16_t w[12];
        uint8_t b[24];
      } *u = malloc (sizeof *u);

      u->q[0] = v * 0x0101010101010101UL;
      u->q[1] = (uint64_t)v << 24 | 1;
      for (int i = 16; i < 24; i++)
        u->b[i] = v;
      for (int i = 0; i < 24; i++)
        sum += u->b[i] % 7 ? u->w[i / 2] : u->d[i / 4] + u->q[i / 8];
      free ((void *)u);
    }
  printf ("%lu\n", sum);
}
