/* Escapes of pointers that are known not to be stray.  */

#include "proved-escapes.h"

#include "epochs.h"
#include "instrument/lower/emit.h"
#include "offsets.h"

namespace memcheck
{

namespace
{

/* An ACCESS or an ESCAPE of the bytes [START, END] from a base.  */
struct event
{
  gasm *stmt;
  unsigned epoch;
  size_t position;
  int64_t start;
  int64_t end;
};

/* An access later in the block is sure to be made unless the epoch ends, as
   with a call that can exit.  */
bool
proves_p (const event &access, const event &escape)
{
  basic_block bb = gimple_bb (escape.stmt);
  return access.start <= escape.start && escape.end <= access.end
         && dominated_by_p (CDI_DOMINATORS, bb, gimple_bb (access.stmt))
         && (access.position < escape.position
             || access.epoch == escape.epoch);
}

}

void
remove_proved_escapes (function *fun)
{
  const size_t max_accesses = 32;
  /* By origin and base.  */
  std::map<std::pair<tree, tree>, std::vector<event>> accesses;
  std::vector<std::pair<event, const std::vector<event> *>> escapes;
  size_t position = 0;
  for (auto [each, epoch] : date_statements (fun))
    {
      gasm *stmt = as_marker (each);
      marker check = stmt ? marker::of (stmt) : marker (MARK_SITE);
      if (check.kind != MARK_ACCESS && check.kind != MARK_ESCAPE)
        continue;
      tree origin = marker_operand (stmt, 0), base = marker_operand (stmt, 1);
      strip_offset (base, check.offset, origin);
      event found = { stmt, epoch, position++, check.offset,
                      check.offset + check.size };
      std::vector<event> &alike = accesses[{ origin, base }];
      if (check.kind == MARK_ESCAPE)
        escapes.emplace_back (found, &alike);
      else if (alike.size () < max_accesses)
        alike.push_back (found);
    }

  for (const auto &[escape, alike] : escapes)
    for (const event &access : *alike)
      if (proves_p (access, escape))
        {
          remove_marker (escape.stmt);
          break;
        }
}

}
