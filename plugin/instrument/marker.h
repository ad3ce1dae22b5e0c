/* Markers: checks that have been placed and not yet lowered.

   A marker is a volatile asm statement whose operands are the check's inputs
   and whose text holds its constants.  Unlike a call, it clobbers no memory,
   adds no edge to the call graph, and costs the inliner one unit.  Unlike an
   internal function, nothing in GCC assigns it a meaning, so no pass deletes
   it or moves it past a call.  The text survives inlining and LTO.  */

#ifndef MEMCHECK_MARKER_H
#define MEMCHECK_MARKER_H

#include "gcc-compat.h"

#include "abi.h"

namespace memcheck
{

/* Each with its operands and result.  abi.h has the traps behind them.  */
enum marker_kind
{
  /* (origin, base): SIZE bytes at OFFSET from BASE.  */
  MARK_ACCESS,
  /* (offset): SIZE bytes there must end within OFFSET bytes.  */
  MARK_RANGE,
  /* (origin, low, high) -> doubt: 0 if an ACCESS would pass on every base from
     LOW to HIGH.  Reports nothing.  */
  MARK_SPAN,
  /* (origin, pointer, slot) -> token, for an argument.  */
  MARK_ESCAPE,
  /* (token).  */
  MARK_ESCAPE_END,
  /* (address, value) -> shadow.  This and the next may have a third operand,
     which is 0 if the value is set, and is tested in its place.  */
  MARK_LOAD,
  /* (address, value).  With MC_SITE_MASKED, OFFSET is the mask.  */
  MARK_LOAD_USE,
  /* (value, address, shadow) -> value, unless the unset bytes of VALUE hold
     the fill already.  */
  MARK_STORE,
  /* (value, to, from).  */
  MARK_COPY,
  /* (shadow).  */
  MARK_USE,
  /* (function, word, word).  */
  MARK_EXPOSE,
  /* (function) -> function.  */
  MARK_CALLEE,
  /* () -> the address of a struct mc_site.  */
  MARK_SITE,
  /* () -> the address of a struct mc_variable.  */
  MARK_VARIABLE
};

/* With the flags of enum mc_site_flag: the value is a pointer that is used
   whole, so its top byte alone tells whether it may be unset.  */
const unsigned MARK_POINTER = 0x100;

/* For ACCESS: the address is known not to lie below the origin.  Later passes
   rewrite loops, and can hide that.  */
const unsigned MARK_FORWARD = 0x200;

/* What becomes a struct mc_variable.  */
struct variable_info
{
  variable_info () = default;
  variable_info (tree decl, mc_variable_kind kind);

  void set_place (location_t location);

  /* Equal for equal variables, and valid in the text of an asm.  */
  std::string text () const;
  static variable_info parse (const char *text);

  uint64_t size = 0;
  unsigned kind = 0;
  unsigned alignment_log2 = 0;
  unsigned line = 0;
  unsigned column = 0;
  std::string name;
  std::string file;
};

struct marker
{
  explicit marker (marker_kind kind, unsigned flags = 0, unsigned size = 0)
      : kind (kind), flags (flags), size (size)
  {
  }

  /* RESULT may be null.  */
  gasm *build (tree result, std::initializer_list<tree> operands) const;

  /* STMT must be a marker.  */
  static marker of (const gasm *stmt);

  marker_kind kind;
  unsigned flags;
  unsigned size;
  int64_t offset = 0;
  uint32_t channel = 0;
  /* The text of a variable_info, or empty.  */
  std::string variable;
};

/* STMT, if it is a marker, or null.  */
gasm *as_marker (gimple *stmt);

tree marker_operand (const gasm *stmt, unsigned i);

/* Null if it has none.  */
tree marker_result (const gasm *stmt);

/* An operand of an asm statement.  */
tree asm_operand (const char *constraint, tree value);

}

#endif
