/* Taking and ending the slot of a small local, without a call.  abi.h has the
   order of the stores, on which signal handlers depend.  */

#include "slots.h"

#include "chunk-map.h"
#include "fill-tests.h"
#include "records.h"

namespace memcheck
{

namespace
{

using std::string;

void
replace_call (gcall *call, assembly &code)
{
  code.finish ().insert_before (call);
  gimple_call_set_lhs (call, NULL_TREE);
  remove_statement (call);
}

void
fill_slot (assembly &code, const asm_name &address, uint64_t size,
           const asm_name &spare)
{
  if (size <= sizeof (uint64_t))
    {
      code.hot (instruction ("movq", fill_vector (), spare.word ()));
      code.hot (instruction ("movq", spare.word (), memory_at (0, address)));
      return;
    }
  string fill = code.scratch ("=&x", double_type_node).plain ();
  code.hot (vector_instruction ("movaps", fill_vector (), fill));
  for (int64_t at = 0; at < (int64_t)size; at += MC_GRANULE)
    code.hot (vector_instruction ("movaps", fill, memory_at (at, address)));
}

void
expand_enter (gcall *call, const marker &record)
{
  variable_info info = variable_info::parse (record.variable.c_str ());
  unsigned ring = mc_ring_index (info.size, info.alignment_log2);
  tree result = gimple_call_lhs (call);
  if (ring >= MC_INLINE_RINGS || !result || TREE_CODE (result) != SSA_NAME
      || TREE_CODE (gimple_call_arg (call, 2)) != INTEGER_CST)
    return;
  bool is_unset = !integer_zerop (gimple_call_arg (call, 2));

  assembly code (gimple_location (call));
  asm_name frame = code.in_register (gimple_call_arg (call, 1));
  asm_name address = code.output (result), slot = code.scratch (),
           spare = code.scratch ();
  /* ADDRESS holds the cursors until they are done with.  */
  auto cursor = [&] (size_t field) {
    return memory_at ((int64_t)(ring * sizeof (mc_cursor) + field), address);
  };
  auto field
      = [&] (size_t offset) { return memory_at ((int64_t)offset, slot); };
  auto move = [&] (const string &from, const string &to) {
    code.hot (instruction ("movq", from, to));
  };

  code.retry_here ();
  move ("__memcheck_cursors@gottpoff(%%rip)", address.word ());
  move ("%%fs:(" + address.word () + ')', address.word ());
  move (cursor (offsetof (mc_cursor, slot)), slot.word ());
  code.hot (instruction ("cmpq", immediate (0),
                         field (offsetof (mc_chunk, read_end))));
  code.to_cold ("jns");
  code.hot (instruction ("testb", immediate (MC_CHUNK_HISTORY),
                         field (offsetof (mc_chunk, flags))));
  code.to_cold ("jnz");
  marker check = record;
  check.size = ring;
  code.next_trap (UNKNOWN_LOCATION, assembly::TRAP_RETRIES);
  code.trap (MC_TRAP_ENTER, check, { frame });

  move (field (offsetof (mc_chunk, start)), spare.word ());
  code.hot (
      instruction ("addq", immediate ((int64_t)info.size), spare.word ()));
  move (spare.word (), field (offsetof (mc_chunk, read_end)));
  move (spare.word (), field (offsetof (mc_chunk, write_end)));
  move (field (offsetof (mc_variable_chunk, next)), spare.word ());
  move (spare.word (), cursor (offsetof (mc_cursor, slot)));
  move (cursor (offsetof (mc_cursor, stamps) + is_unset * sizeof (uint64_t)),
        spare.word ());
  move (spare.word (), field (offsetof (mc_chunk, trace)));
  code.hot (instruction ("leaq",
                         unique_variable_record (record.variable) + "(%%rip)",
                         spare.word ()));
  move (spare.word (), field (offsetof (mc_variable_chunk, variable)));
  move (frame.word (), field (offsetof (mc_variable_chunk, frame)));
  move (field (offsetof (mc_chunk, start)), address.word ());
  if (is_unset)
    fill_slot (code, address, info.size, spare);
  replace_call (call, code);
}

void
expand_leave (gcall *call)
{
  assembly code (gimple_location (call));
  asm_name address = code.in_register (gimple_call_arg (call, 0));
  asm_name id = code.scratch ();
  string end = chunk_field (offsetof (mc_chunk, read_end), id);
  read_map (code, address, id, true);
  /* An id of 0 fails too, as for a slot that holds a pool.  */
  code.hot (instruction ("cmpq", immediate (0), end));
  code.to_cold ("jle");
  code.hot (
      instruction ("movq", immediate (0),
                   chunk_field (offsetof (mc_variable_chunk, frame), id)));
  code.hot (instruction ("movq", immediate (-1),
                         chunk_field (offsetof (mc_chunk, write_end), id)));
  code.hot ("notq " + end);
  code.cold (instruction ("testq", address.word (), address.word ()));
  code.resume ("jz");
  code.trap (MC_TRAP_LEAVE, marker (MARK_VARIABLE), { address });
  replace_call (call, code);
}

}

gasm *
entered_variable (const gimple *stmt)
{
  if (!runtime_call_p (stmt, RT_enter))
    return nullptr;
  tree variable = gimple_call_arg (stmt, 0);
  return TREE_CODE (variable) == SSA_NAME
             ? as_marker (SSA_NAME_DEF_STMT (variable))
             : nullptr;
}

void
expand_slot_calls (function *fun)
{
  basic_block bb;
  FOR_EACH_BB_FN (bb, fun)
    for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);)
      {
        gcall *call = dyn_cast<gcall *> (gsi_stmt (gsi));
        gsi_next (&gsi);
        if (!call || !TARGET_SSE2 || optimize_bb_for_size_p (bb)
            || stmt_ends_bb_p (call))
          continue;
        if (gasm *variable = entered_variable (call))
          expand_enter (call, marker::of (variable));
        else if (runtime_call_p (call, RT_leave))
          expand_leave (call);
      }
}

}
