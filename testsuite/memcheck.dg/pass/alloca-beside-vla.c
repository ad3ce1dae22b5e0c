/* A block of alloca lasts until its function returns.  GCC then keeps the
   VLAs of the scopes around it too.  */

#include "libc/support/check.h"

#include <alloca.h>

int
main (void)
{
  char *block;
  {
    char row[opaque (4)];
    row[0] = 1;
    block = alloca (4);
    block[0] = row[0];
  }
  CHECK (block[0] == 1);
}
