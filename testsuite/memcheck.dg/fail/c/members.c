/* An array member has bounds of its own, unless it is the last.  */
/* { dg-memcheck-options "halt=0" } */
/* { dg-levels "-O0 -O1 -O2 -O3 -Os" } */

#include "../../pass/libc/support/check.h"

struct record
{
  int id;
  char name[4];
  short cells[2][2];
  int end;
};
struct outer
{
  struct record records[2];
  union
  {
    char bytes[4];
    int word;
  };
  int end;
};
struct tailed
{
  struct
  {
    int length;
    char text[4];
  } inner;
  int end;
};

/* A new value each time: a check that repeats a failed one may be dropped.  */
#define LAST ((long)opaque (3 + BAD))

static volatile long sink;
static struct record global;

int
main (void)
{
  struct record local = { 0 }, taken = { 0 };
  struct outer *outer = memset (fresh (sizeof *outer), 0, sizeof *outer);
  struct tailed *tailed = memset (fresh (sizeof *tailed), 0, sizeof *tailed);

  sink = global.name[LAST];            /* { dg-report "out-of-bounds" "name" } */
  sink = local.name[3 - LAST];         /* { dg-report "out-of-bounds" "name" } */
  sink = *(taken.name + LAST);         /* { dg-report "out-of-bounds" "name" } */
  sink = local.cells[1][LAST - 2];     /* { dg-report "out-of-bounds" "cells" } */
  sink = outer->records[1].name[LAST]; /* { dg-report "out-of-bounds" "name" } */
  sink = outer->records[LAST - 2].id;  /* { dg-report "out-of-bounds" "records" } */
  sink = outer->bytes[LAST];           /* { dg-report "out-of-bounds" "bytes" } */
  sink = tailed->inner.text[LAST];     /* It may stand for what follows its struct.  */
  char *cursor = outer->records[0].name;
  for (size_t i = 0; i <= LAST; i++)
    *cursor++ = 'a';                              /* { dg-report "out-of-bounds" "name" } */
  memset (global.name, 0, LAST + 1);              /* { dg-report "out-of-bounds" "name" } */
  memcpy (taken.name, "abcde", 4 + BAD);          /* { dg-report "out-of-bounds" "name" } */
  snprintf (taken.name, LAST + 1, "%s", "abcde"); /* { dg-report "out-of-bounds" "name" } */
}
