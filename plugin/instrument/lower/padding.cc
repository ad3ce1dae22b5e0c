/* The gap after each global.  */

#include "padding.h"

#include "output.h"

#include "abi.h"
#include "roots.h"

namespace memcheck
{

namespace
{

std::set<tree> awaiting_gap;

uint64_t
padded (uint64_t size)
{
  return ROUND_UP (size + 1, MC_GRANULE);
}

/* A program may copy a shared library's variable, and must copy the gap too.
   Any other symbol keeps the size that the source gives it.  */
bool
symbol_covers_gap_p (tree decl)
{
  return flag_shlib && TREE_PUBLIC (decl);
}

/* A variable that is all zeros is reserved by its section's callback.  */
template <section **target> struct zeroed_section
{
  static bool
  reserve (tree decl, const char *name, unsigned HOST_WIDE_INT size,
           unsigned HOST_WIDE_INT rounded)
  {
    if (!awaiting_gap.erase (decl))
      return original (decl, name, size, rounded);
    tree declared = DECL_SIZE_UNIT (decl);
    size = padded (size);
    if (symbol_covers_gap_p (decl))
      DECL_SIZE_UNIT (decl) = size_int (size);
    bool is_aligned = original (decl, name, size, MAX (size, rounded));
    DECL_SIZE_UNIT (decl) = declared;
    return is_aligned;
  }

  static void
  hook ()
  {
    original = (*target)->noswitch.callback;
    (*target)->noswitch.callback = reserve;
  }

  static inline noswitch_section_callback original;
};

void (*original_decl_end) ();

void
end_variable ()
{
  tree decl = last_assemble_variable_decl;
  if (awaiting_gap.erase (decl))
    {
      uint64_t size = tree_to_uhwi (DECL_SIZE_UNIT (decl));
      assemble_zeros (padded (size) - size);
      if (symbol_covers_gap_p (decl))
        ASM_OUTPUT_SIZE_DIRECTIVE (
            asm_out_file, IDENTIFIER_POINTER (DECL_ASSEMBLER_NAME (decl)),
            padded (size));
    }
  original_decl_end ();
}

}

void
pad_global (tree decl)
{
  if (!original_decl_end)
    {
      original_decl_end = targetm.asm_out.decl_end;
      targetm.asm_out.decl_end = end_variable;
      zeroed_section<&bss_noswitch_section>::hook ();
      zeroed_section<&lcomm_section>::hook ();
    }
  awaiting_gap.insert (keep (decl));
  SET_DECL_ALIGN (decl, MAX (DECL_ALIGN (decl), MC_GRANULE * BITS_PER_UNIT));
  DECL_USER_ALIGN (decl) = 1;
}

}
