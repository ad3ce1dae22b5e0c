/* Matrix product with one heap block a row: each step touches another block.
 */
#include <stdio.h>
#include <stdlib.h>

#include "../workload.h"

enum
{
  N = 200
};

static unsigned **
new_matrix (void)
{
  unsigned **rows = malloc (N * sizeof *rows);
  for (int i = 0; i < N; i++)
    {
      rows[i] = malloc (N * sizeof **rows);
      for (int j = 0; j < N; j++)
        rows[i][j] = next_random () % 100;
    }
  return rows;
}

static void
free_matrix (unsigned **rows)
{
  for (int i = 0; i < N; i++)
    free (rows[i]);
  free (rows);
}

__attribute__ ((noinline)) void
multiply (unsigned **product, unsigned **a, unsigned **b, int n)
{
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      {
        unsigned sum = 0;
        for (int k = 0; k < n; k++)
          sum += a[i][k] * b[k][j];
        product[i][j] = sum;
      }
}

int
main (int argc, char **argv)
{
  unsigned trace = 0;
  for (int round = rounds_of (argc, argv); round > 0; round--)
    {
      unsigned **a = new_matrix (), **b = new_matrix (),
               **product = new_matrix ();
      multiply (product, a, b, N);
      for (int i = 0; i < N; i++)
        trace += product[i][i];
      free_matrix (a), free_matrix (b), free_matrix (product);
    }
  printf ("%u\n", trace);
  return 0;
}
