/* Annotations see the macros of their place, and keep their keywords.  */
/* { dg-options "-Wall -Wextra -Wpedantic -Werror" } */

#include <assert.h>
#include <float.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LENGTH(array) (sizeof (array) / sizeof *(array))
#define READABLE(p, n) \valid_read ((p) + (0..(n)-1))
#define PASTE(left, right) left##right
#define LIMIT 1

struct pair
{
  char first;
  long second[2];
};

/*@{*/
/*@null@*/
//@ for the record, this is prose
/*@}*/

//@ requires READABLE (text, 3) &&
// An ordinary comment does not end the annotation.
//@          text[0] == '"' && text[1] == '\\'; // Nor this: @ "
//@ ensures \result == true;
static bool
accepts (const char *text)
{
  return text != NULL;
}

int
main (void)
{
  int values[3] = { 0 }, check = 1;
  /*@ assert (LIMIT == 1); */
#undef LIMIT
#define LIMIT 2
  /*@ assert LIMIT == 2 && LENGTH (values) == 3 && PASTE (ch, eck) == 1; */
  /*@ assert SIZE_MAX + 1 == 1 << 64 && INT_MIN == -INT_MAX - 1; */
  /*@ assert offsetof (struct pair, second[1]) == 16 && &check != NULL; */
  /*@ assert DBL_MAX > FLT_MAX && UINT64_C (1) == 1 && \true; */
  /*@ assert "a\n"[1] == '\012' && sizeof "*)" == 3; */
#if LIMIT == 1
  /*@ assert \false; */
#endif
  assert (accepts ("\"\\") && check && !*values);
  return 0;
}
