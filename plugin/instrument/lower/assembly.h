/* Composing one asm statement with a cold path.

       assembly code (place);
       asm_name shadow = code.in_register (value);
       code.to_cold_unless_zero (shadow);
       code.trap (MC_TRAP_USE, check, {});
       code.replace (stmt);  */

#ifndef MEMCHECK_ASSEMBLY_H
#define MEMCHECK_ASSEMBLY_H

#include "instrument/builder.h"

namespace memcheck
{

/* An operand, and its names at each width.  */
struct asm_name
{
  std::string sized (unsigned bytes) const;

  std::string
  word () const
  {
    return sized (sizeof (uint64_t));
  }

  /* As it is, for a vector register.  */
  std::string
  plain () const
  {
    return "%" + name;
  }

  std::string name;
  /* What a trap adds to it.  */
  int64_t offset = 0;
};

class assembly
{
public:
  explicit assembly (location_t place) : m_place (place), m_setup (place) {}

  /* VALUE in a general register, of which only its own bytes are valid.  */
  asm_name in_register (tree value);
  /* The same, or a constant that fits a push.  */
  asm_name pushable (tree value);
  /* For a trap alone: the fast path does not add its constant part.  */
  asm_name address (tree pointer);
  asm_name input (const char *constraint, tree value);
  /* A register that shares with no input.  */
  asm_name output (tree result);
  asm_name scratch (const char *constraint = "=&r",
                    tree type = uint64_type_node);
  /* A register that holds VALUE at first, and RESULT in the end.  */
  asm_name update (tree result, tree value);

  void hot (const std::string &instruction);
  void cold (const std::string &instruction);
  /* JUMP is a mnemonic.  */
  void to_cold (const char *jump);
  void to_cold_unless_zero (const asm_name &word);
  void clear (const asm_name &word);

  /* Go back from the cold path.  JUMP is a mnemonic.  */
  void resume (const char *jump);
  /* Where the hot path goes on after TRAP_RETRIES.  */
  void retry_here ();

  enum continuation
  {
    TRAP_RESUMES,
    TRAP_RETRIES,
    /* With the rest of the cold path.  The trap can have no result.  */
    TRAP_GOES_ON
  };

  /* Add a trap to the cold path.  If RESULT is not null, the instruction TAKE
     moves or merges the trap's result into it.  */
  void trap (mc_trap kind, const marker &check,
             std::initializer_list<asm_name> operands,
             const asm_name *result = nullptr, const char *take = "movq");
  /* These hold for the next trap alone.  */
  void next_trap (location_t place, continuation then);

  /* The label of a site in the cold path, with no trap.  */
  std::string site (const marker &check);

  /* Gives the builder, which holds the statement.  */
  builder &finish ();
  void replace (gasm *marker_stmt);

private:
  asm_name add (std::vector<tree> &operands, const char *constraint,
                tree value);
  void add_site (location_t place, mc_trap kind, const marker &check);

  location_t m_place;
  location_t m_trap_place = UNKNOWN_LOCATION;
  continuation m_then = TRAP_RESUMES;
  builder m_setup;
  std::vector<tree> m_outputs;
  std::vector<tree> m_inputs;
  std::string m_hot;
  std::string m_cold;
};

std::string instruction (const char *mnemonic, const std::string &source,
                         const std::string &target);
/* In the encoding of the function's own, since mixing the two stalls.  */
std::string vector_instruction (const char *mnemonic,
                                const std::string &source,
                                const std::string &target);
std::string immediate (int64_t value);
/* The memory at OFFSET from BASE.  */
std::string memory_at (int64_t offset, const asm_name &base);
std::string add_offset (const asm_name &base, int64_t offset,
                        const asm_name &sum);

/* Put what B holds, which defines STMT's result, in the place of STMT.  */
void replace_marker (gasm *stmt, builder &b);

}

#endif
