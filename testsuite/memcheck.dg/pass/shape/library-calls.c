/* None of these is safe, so none may be proved.  */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
parse_null (char *text)
{
  return atoi (text); /* { dg-shape unknown } */
}

int
lose_copy (void)
{
  return strndup ("abc", 2) != NULL; /* { dg-shape unknown } */
}

void
print_nowhere (FILE *out)
{
  out = NULL;
  fprintf (out, "%d", 1); /* { dg-shape unknown } */
}
