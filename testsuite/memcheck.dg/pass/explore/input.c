/* Each path reads the input from where its state was.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore --Iself-check" } */
/* { dg-input "10,20,30,rest" } */

#include <assert.h>
#include <memcheck.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (void)
{
  int number;
  for (int i = 1; i <= 3; i++)
    {
      assert (!feof (stdin) && scanf ("%d", &number) == 1 && number == 10 * i);
      if (memcheck_choose (2))
        assert (ungetc (getchar (), stdin) == ',');
      assert (getchar () == ',');
    }
  char *line = NULL;
  size_t size = 0;
  assert (getline (&line, &size, stdin) >= 4);
  memcheck_choose (2);
  assert (strncmp (line, "rest", 4) == 0 && getchar () == EOF);
  free (line);
  memcheck_choose (2);
  assert (feof (stdin));
}
