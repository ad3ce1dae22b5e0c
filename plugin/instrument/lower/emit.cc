/* Markers become x86-64 instructions.  */

#include "emit.h"

#include "assembly.h"
#include "chunk-map.h"
#include "fill-tests.h"
#include "records.h"

namespace memcheck
{

namespace
{

using std::string;

void
lookup_trap (assembly &code, const asm_name &origin, const asm_name &id,
             uint32_t channel)
{
  marker check (MARK_ACCESS);
  check.channel = channel;
  code.trap (MC_TRAP_LOOKUP, check, { origin }, &id);
}

void
to_cold_unless_checked (assembly &code, const asm_name &function)
{
  asm_name granule = code.scratch ();
  find_granule (code, function, granule, true);
  code.hot (instruction ("cmpl", immediate (MC_CHECKED_CODE_ID),
                         map_entry (granule)));
  code.to_cold ("jne");
}

/* The greatest offset that a RANGE passes, or -1 if it passes none.  */
int64_t
last_offset (const marker &check)
{
  return check.size <= (uint64_t)check.offset ? check.offset - check.size : -1;
}

void
emit_range (assembly &code, gasm *stmt, const marker &check)
{
  int64_t last = last_offset (check);
  asm_name name = code.in_register (marker_operand (stmt, 0));
  if (last >= 0)
    code.hot (instruction (
        "cmpq", code.pushable (builder::word (last)).word (), name.word ()));
  code.to_cold (last >= 0 ? "ja" : "jmp");
  code.trap (MC_TRAP_RANGE, check, { name });
}

/* For USE and ESCAPE_END, which fire if their operand is not 0.  */
void
emit_nonzero (assembly &code, gasm *stmt, const marker &check)
{
  asm_name word = code.in_register (marker_operand (stmt, 0));
  code.to_cold_unless_zero (word);
  if (check.kind == MARK_USE)
    code.trap (MC_TRAP_USE, check, {});
  else
    code.trap (MC_TRAP_ESCAPE_END, check, { word });
}

void
emit_expose (assembly &code, gasm *stmt, const marker &check)
{
  asm_name function = code.pushable (marker_operand (stmt, 0));
  if (TREE_CODE (marker_operand (stmt, 0)) == INTEGER_CST)
    code.to_cold ("jmp");
  else
    to_cold_unless_checked (code, function);
  code.trap (MC_TRAP_EXPOSE, check,
             { function, code.pushable (marker_operand (stmt, 1)),
               code.pushable (marker_operand (stmt, 2)) });
}

void
emit_callee (assembly &code, gasm *stmt, const marker &check)
{
  asm_name function
      = code.update (marker_result (stmt), marker_operand (stmt, 0));
  to_cold_unless_checked (code, function);
  code.trap (MC_TRAP_CALLEE, check, { function }, &function);
}

void
emit_address (assembly &code, gasm *stmt, const marker &check)
{
  string label = check.kind == MARK_SITE
                     ? code.site (check)
                     : unique_variable_record (check.variable);
  code.hot (instruction ("leaq", label + "(%%rip)",
                         code.output (marker_result (stmt)).word ()));
}

void
emit_instructions (assembly &code, gasm *stmt, const marker &check)
{
  switch (check.kind)
    {
    case MARK_RANGE:
      return emit_range (code, stmt, check);
    case MARK_LOAD:
    case MARK_LOAD_USE:
      return emit_load (code, stmt, check);
    case MARK_STORE:
      return emit_store (code, stmt, check);
    case MARK_COPY:
      return emit_copy (code, stmt, check);
    case MARK_USE:
    case MARK_ESCAPE_END:
      return emit_nonzero (code, stmt, check);
    case MARK_EXPOSE:
      return emit_expose (code, stmt, check);
    case MARK_CALLEE:
      return emit_callee (code, stmt, check);
    case MARK_SITE:
    case MARK_VARIABLE:
      return emit_address (code, stmt, check);
    default:
      gcc_unreachable ();
    }
}

}

void
emit_bounds_test (const bounds_test &test)
{
  assembly code (gimple_location (test.stmt));
  asm_name base = code.in_register (test.base);
  asm_name id
      = test.origin ? code.output (test.id) : code.in_register (test.id);
  if (test.origin)
    {
      /* An id of 0 fails the test, so it needs no branch of its own.  */
      asm_name origin
          = test.origin == test.base ? base : code.in_register (test.origin);
      read_map (code, origin, id, test.follows_origin);
      code.retry_here ();
      code.cold (instruction ("testl", id.sized (4), id.sized (4)));
      code.cold ("jnz .Lmk%=");
      code.next_trap (UNKNOWN_LOCATION, assembly::TRAP_RETRIES);
      lookup_trap (code, origin, id, test.accesses[0].check.channel);
      code.cold (".Lmk%=:");
    }

  asm_name address = code.scratch ();
  auto compare = [&] (int64_t offset, size_t field, const char *jump) {
    if (offset)
      code.hot (add_offset (base, offset, address));
    code.hot (instruction ("cmpq", chunk_field (field, id),
                           (offset ? address : base).word ()));
    code.to_cold (jump);
  };
  if (test.tests_start)
    compare (test.low, offsetof (mc_chunk, start), "jl");
  compare (test.high - 1,
           test.is_write ? offsetof (mc_chunk, write_end)
                         : offsetof (mc_chunk, read_end),
           "jge");

  for (const placed_marker &each : test.accesses)
    {
      code.cold (add_offset (base, each.check.offset, address));
      code.next_trap (each.place, &each == &test.accesses.back ()
                                      ? assembly::TRAP_RESUMES
                                      : assembly::TRAP_GOES_ON);
      code.trap (MC_TRAP_ACCESS, each.check, { address, id });
    }
  code.replace (test.stmt);
}

void
emit_lookup (tree result, tree origin, uint32_t channel, gimple *user,
             basic_block bb)
{
  assembly code (gimple_location (user));
  asm_name pointer = code.in_register (origin);
  asm_name id = code.output (result);
  read_map (code, pointer, id, false);
  code.hot (instruction ("testl", id.sized (4), id.sized (4)));
  code.to_cold ("jz");
  lookup_trap (code, pointer, id, channel);
  if (bb)
    code.finish ().insert_at_end (bb);
  else
    code.finish ().insert_before (user);
}

/* An address of a program is never negative, and so neither is a difference
   between two, unless they are out of order.  */
void
emit_span (gasm *stmt, const marker &check, tree chunk_id)
{
  assembly code (gimple_location (stmt));
  asm_name id = code.in_register (chunk_id);
  asm_name doubt = code.output (marker_result (stmt)), high = code.scratch (),
           room = code.scratch ();
  size_t end = check.flags & MC_SITE_WRITE ? offsetof (mc_chunk, write_end)
                                           : offsetof (mc_chunk, read_end);
  code.hot (add_offset (code.in_register (marker_operand (stmt, 1)),
                        check.offset, doubt));
  code.hot (add_offset (code.in_register (marker_operand (stmt, 2)),
                        check.offset + check.size, high));
  code.hot (instruction ("movq", chunk_field (end, id), room.word ()));
  code.hot (instruction ("subq", high.word (), room.word ()));
  code.hot (instruction ("orq", doubt.word (), high.word ()));
  code.hot (instruction ("subq", chunk_field (offsetof (mc_chunk, start), id),
                         doubt.word ()));
  code.hot (instruction ("orq", room.word (), doubt.word ()));
  code.hot (instruction ("orq", high.word (), doubt.word ()));
  code.hot (instruction ("shrq", immediate (63), doubt.word ()));
  code.replace (stmt);
}

void
emit_escape (gasm *stmt, const marker &check, tree chunk_id)
{
  assembly code (gimple_location (stmt));
  asm_name pointer = code.in_register (marker_operand (stmt, 1));
  asm_name id = code.in_register (chunk_id);
  asm_name token;
  if (marker_result (stmt))
    code.clear (token = code.output (marker_result (stmt)));
  code.hot (instruction ("cmpq", chunk_field (offsetof (mc_chunk, start), id),
                         pointer.word ()));
  code.to_cold ("jl");
  code.hot (instruction ("cmpq",
                         chunk_field (offsetof (mc_chunk, read_end), id),
                         pointer.word ()));
  code.to_cold ("jg");
  code.trap (MC_TRAP_ESCAPE, check,
             { pointer, id, code.address (marker_operand (stmt, 2)) },
             marker_result (stmt) ? &token : nullptr);
  code.replace (stmt);
}

bool
needless_p (const gasm *stmt, const marker &check)
{
  switch (check.kind)
    {
    case MARK_RANGE:
      return last_offset (check) >= 0
             && upper_bound (marker_operand (stmt, 0))
                    <= (uint64_t)last_offset (check);
    case MARK_LOAD:
    case MARK_LOAD_USE:
    case MARK_STORE:
    case MARK_COPY:
      return idle_p (stmt, check);
    case MARK_USE:
    case MARK_ESCAPE_END:
      return integer_zerop (marker_operand (stmt, 0));
    case MARK_SITE:
    case MARK_VARIABLE:
      return has_zero_uses (marker_result (stmt));
    default:
      return false;
    }
}

void
emit_marker (gasm *stmt, const marker &check)
{
  if (needless_p (stmt, check))
    return remove_marker (stmt);
  assembly code (gimple_location (stmt));
  emit_instructions (code, stmt, check);
  code.replace (stmt);
}

void
remove_marker (gasm *stmt)
{
  builder b (gimple_location (stmt));
  if (tree result = marker_result (stmt))
    b.assign (result, marker::of (stmt).kind == MARK_STORE
                          ? marker_operand (stmt, 0)
                          : build_zero_cst (TREE_TYPE (result)));
  replace_marker (stmt, b);
}

}
