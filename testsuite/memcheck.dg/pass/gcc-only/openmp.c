/* OpenMP's copies of variables, for threads, tasks and the lanes of a loop.  */
/* { dg-options "-fopenmp" } */
/* { dg-modes native } */
/* { dg-like-unchecked } */

#include <stdio.h>

enum
{
  COUNT = 100
};

static int
fibonacci (int n)
{
  if (n < 2)
    return n;
  int first, second;
#pragma omp task shared(first)
  first = fibonacci (n - 1);
#pragma omp task shared(second)
  second = fibonacci (n - 2);
#pragma omp taskwait
  return first + second;
}

int
main (void)
{
  int numbers[COUNT], scratch[2], last, result;
#pragma omp parallel for num_threads(2) private(scratch) lastprivate(last)
  for (int i = 0; i < COUNT; i++)
    {
      scratch[i % 2] = i;
      numbers[i] = last = scratch[i % 2];
    }

  double sum = 0;
#pragma omp parallel for simd num_threads(2) reduction(+ \
                                                       : sum)
  for (int i = 0; i < COUNT; i++)
    sum += numbers[i];

#pragma omp simd private(scratch)
  for (int i = 0; i < COUNT; i++)
    {
      int *cell = &scratch[1];
      *cell = numbers[i];
      numbers[i] = scratch[1] + 1;
    }

#pragma omp parallel num_threads(2)
#pragma omp single
  result = fibonacci (8);

  printf ("%d %g %d %d\n", last, sum, numbers[7], result);
}
