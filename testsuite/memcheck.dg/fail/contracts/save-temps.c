/* Annotations survive separate preprocessing, with their macros and lines.  */
/* { dg-options "-save-temps" } */

#include <limits.h>

#define BELOW(x, limit) ((x) < (limit))

/* { dg-report "contract" {BELOW \(c, CHAR_MAX\)} .+2 } */
/*@ requires name[0] == '"' && name[1] == "a\\"[1];
    requires BELOW (c, CHAR_MAX); */
static void
take (const char *name, char c)
{
}

int
main (void)
{
  take ("\"\\", CHAR_MAX - 1 + BAD);
}
