/* Mapped pages, aligned blocks, vector types and inline assembly.  */
/* { dg-like-unchecked } */
/* { dg-modes "native" } */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

typedef int four __attribute__ ((vector_size (16)));

int
main (void)
{
  char *pages = mmap (NULL, 8192, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  four *v = aligned_alloc (4096, 4096);
  _Alignas(256) int set_by_asm[2];
  __asm__("movl $7, %0"
          : "=m"(set_by_asm[1]));
  v[255] = (four){ 1, 2, 3, pages[8191] } + set_by_asm[1];
  printf ("%d %d %d\n", v[255][3], (int)((uintptr_t)v % 4096),
          (int)((uintptr_t)set_by_asm % 256));
  munmap (pages, 8192);
  free (v);
}
