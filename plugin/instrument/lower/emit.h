/* Markers become x86-64 instructions.

   Each test is one asm statement that holds its own cold path, out of line.
   So a check adds no basic block, and its slow path costs the register
   allocator nothing.  abi.h describes the cold path.  */

#ifndef MEMCHECK_EMIT_H
#define MEMCHECK_EMIT_H

#include "instrument/builder.h"

namespace memcheck
{

struct placed_marker
{
  marker check;
  location_t place;
};

/* One test for several ACCESS markers on the same base.  */
struct bounds_test
{
  /* The first marker, which the test replaces.  */
  gasm *stmt;
  /* If this is not null, the test also looks it up, and so defines ID.  */
  tree origin;
  tree id;
  tree base;
  /* The offsets from BASE that must lie in the chunk.  */
  int64_t low;
  int64_t high;
  bool is_write;
  bool tests_start;
  /* Whether the access would fault if ORIGIN were no address at all.  */
  bool follows_origin;
  /* If the test fails, the runtime judges each of these in turn.  */
  std::vector<placed_marker> accesses;
};

void emit_bounds_test (const bounds_test &test);

/* Goes at the end of BB, or before USER if BB is null.  */
void emit_lookup (tree id, tree origin, uint32_t channel, gimple *user,
                  basic_block bb);

void emit_span (gasm *stmt, const marker &check, tree id);
void emit_escape (gasm *stmt, const marker &check, tree id);

/* Whether the operands of STMT show that it cannot fire.  */
bool needless_p (const gasm *stmt, const marker &check);

/* Any other kind.  It is removed if it is needless.  */
void emit_marker (gasm *stmt, const marker &check);

/* A result becomes 0, or for a STORE its value.  */
void remove_marker (gasm *stmt);

}

#endif
