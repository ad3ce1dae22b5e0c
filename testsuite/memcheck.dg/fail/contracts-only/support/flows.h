/* The ways by which memory reaches an annotation.  FILL is the byte that would
   look unset if its store were not tracked.  */

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define FILL ((char)0x9d)

extern int shared[];
char *own_bytes (void);
void store (char *p, char value);
void lend (void (*borrow) (char *));

struct box
{
  char *bytes;
};

static char table[7];
static struct box initial = { table };

static char *
identity (char *p)
{
  return p;
}

static void
set_second (char *p)
{
  p[1] = FILL;
}

static void
borrow (char *p)
{
  //@ assert \block_length (p) == 6 && \initialized (p) && !\initialized (p + 1);
}

static void
aliases (void)
{
  char bytes[4], *p = identity (bytes), *later = p + 2;
  struct box box = { bytes }, copy;
  memcpy (&copy, &box, sizeof box);
  *copy.bytes = FILL;
  set_second (bytes);
  *later = FILL;
  //@ assert \initialized (p + (0 .. 2)) && !\initialized (p + 3);
}

static void
copies (void)
{
  struct
  {
    char bytes[40];
  } first, second;
  char *block = malloc (40);
  first.bytes[0] = FILL;
  second = first;
  memcpy (block, &second, 40);
  //@ assert \initialized (block) && !\initialized (block + 1);
  free (block);
  //@ assert !\valid (block);
}

static void
numbers (void)
{
  char bytes[5], *p = (char *)((uintptr_t)bytes ^ 1), *q = initial.bytes;
  //@ assert \block_length (p) == 5 && \block_length (q) == 7;
}

static void
other_units (void)
{
  char byte, *p = own_bytes ();
  int *q = shared;
  store (&byte, FILL);
  //@ assert \initialized (&byte) && \block_length (p) == 4;
  //@ assert \valid (q + 2) && !\valid (q + 3);
  lend (borrow);
}

static char *
try_flows (void)
{
  static char last[2];
  aliases ();
  copies ();
  numbers ();
  other_units ();
  return last;
}
