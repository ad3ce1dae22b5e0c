/* A loop may pass over a protected page of a block without touching it.  */
/* { dg-modes native } */

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum
{
  PAGE = 4096,
  CELLS = PAGE / sizeof (int)
};

static __attribute__ ((noinline)) int
add_outer (const int *cells, int count)
{
  int sum = 0;
  for (int i = 0; i < count; i++)
    if (i / CELLS != 1)
      sum += cells[i];
  return sum;
}

static volatile int pages = 3;

static int
check (char *block, char *first_page)
{
  memset (first_page, 0, PAGE);
  memset (first_page + 2 * PAGE, 0, PAGE);
  mprotect (first_page + PAGE, PAGE, PROT_NONE);
  int sum = add_outer ((int *)first_page, pages * CELLS);
  mprotect (first_page + PAGE, PAGE, PROT_READ | PROT_WRITE);
  free (block);
  return sum;
}

int
main (void)
{
  char *aligned = aligned_alloc (PAGE, 3 * PAGE), *plain = malloc (4 * PAGE);
  return check (aligned, aligned)
         + check (plain, plain + -(size_t)plain % PAGE);
}
