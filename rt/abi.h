/* The contract between checked code and the runtime.  The plugin includes
   this header, and no other of rt/ but libc/functions.def.

   Bounds and lifetimes.  Each block of memory has a chunk.  The chunk map
   holds a chunk id for each granule of 16 bytes.  Chunks start on a granule
   and are followed by a gap of at least one byte, so that an end pointer has
   one owner.  The map starts at the base of segment %gs, and the chunks lie
   below it, so ids are negative.  For `p->next', checked code does

       id = map[p / 16];  if (id == 0) id = trap (LOOKUP, p);
       if (p + 16 > chunk (id)->read_end) trap (ACCESS, p + 8, id);

   The id then travels with every pointer computed from P, its origin.

   Initialization.  Fresh memory holds MC_FILL.  A byte is unset if it holds
   MC_FILL and its bit in the initialization bitmap is clear.  So loads and
   stores leave the fast path only for values that contain such a byte.  In
   registers, a value has a shadow: a mask of its unset bits.

   Traps.  A failed inline test jumps to cold code of this form:

       lea   -(128 + 8 * (3 - N))(%rsp), %rsp
       push  operand N-1 ... operand 0
       call  *__memcheck_trap@GOTPCREL(%rip)
       mov   (%rsp), result      or a nop of the same length
       lea   (128 + 24)(%rsp), %rsp
       jmp   resume
       struct mc_site

   It has no unwind information.  The site lies MC_TRAP_TAIL bytes after the
   return address, right after the 32-bit displacement of the jump.
   __memcheck_trap leaves its result in the slot of operand 0, and keeps every
   register but the flags.  */

#ifndef MEMCHECK_ABI_H
#define MEMCHECK_ABI_H

#include <stddef.h>
#include <stdint.h>

#define MC_ABI_VERSION 1

#define MC_ADDRESS_BITS 47
#define MC_GRANULE_BITS 4
#define MC_GRANULE (1 << MC_GRANULE_BITS)
#define MC_FILL 0x9d

#define MC_RED_ZONE 128
#define MC_TRAP_OPERANDS 3
#define MC_TRAP_TAIL 17

/* The chunk with id I lies at %gs:(I * MC_CHUNK_ID_SCALE).  */
typedef int32_t mc_chunk_id;
#define MC_CHUNK_ID_SCALE 8

struct mc_chunk
{
  uintptr_t start;
  /* The end of what may be read and written.  Both are compared as signed
     numbers, so a negative value refuses every access.  */
  intptr_t read_end;
  intptr_t write_end;
  /* The rest is private to the runtime: see chunk.h.  */
  uint32_t trace;
  uint16_t size_class;
  uint8_t kind;
  uint8_t flags;
};

/* The flags that say that earlier blocks left state in a slot.  */
#define MC_CHUNK_HISTORY 0x82

/* The chunk of a local or a static object.  */
struct mc_variable_chunk
{
  struct mc_chunk chunk;
  const struct mc_variable *variable;
  /* For a local alone: see stack.c.  */
  uintptr_t frame;
  struct mc_variable_chunk *next;
  void *previous;
};

/* Ring I has the slots of 2^I bytes, in which locals take turns.  For the
   first MC_INLINE_RINGS, checked code may do the work of __memcheck_enter:

       while (slot = cursor->slot, slot is live or has MC_CHUNK_HISTORY)
         trap (ENTER, frame);
       set read_end, which keeps signal handlers off the slot;
       set write_end, cursor->slot, the stamp and variable, and then frame;

   For __memcheck_leave it clears frame, and sets write_end and then read_end
   as for a dead chunk.  */
struct mc_cursor
{
  struct mc_variable_chunk *slot;
  /* What follows write_end in the chunk, by TRACK_UNSET.  */
  uint64_t stamps[2];
};

#define MC_INLINE_RINGS 8

/* A slot has room for a gap after the local.  */
static inline unsigned
mc_ring_index (size_t size, unsigned alignment_log2)
{
  unsigned index = 64 - __builtin_clzl (size | (MC_GRANULE - 1));
  return index > alignment_log2 ? index : alignment_log2;
}

/* The map holds this id at the entry of each checked function that another
   unit can call.  Its chunk lets every access pass.  */
#define MC_CHECKED_CODE_ID (-4)

/* The distance from this field to what it refers to, or 0 for nothing.  */
typedef int32_t mc_relative __attribute__ ((aligned (1)));

static inline const void *
mc_follow (const mc_relative *field)
{
  return *field ? (const char *)field + *field : NULL;
}

/* Each with its operands, its result, and the fields of the site it uses.  */
enum mc_trap
{
  /* (origin) -> id, sign-extended.  The map holds 0.  ORIGIN may be any bit
     pattern, and may never be used: nothing is reported.  CHANNEL.  */
  MC_TRAP_LOOKUP,
  /* (address, id).  SIZE bytes lie outside the chunk, or it is dead or
     read-only.  MC_SITE_WRITE, MC_SITE_CAST, MC_SITE_NAMED.  */
  MC_TRAP_ACCESS,
  /* (offset).  SIZE bytes at this signed offset lie outside VARIABLE, which
     is a variable or an array member.  MC_SITE_WRITE.  */
  MC_TRAP_RANGE,
  /* (pointer, id, slot) -> token.  POINTER is outside [start, read_end], and
     is about to be stored at SLOT, or passed or returned (SLOT is 0).  No
     error.  CHANNEL, and MC_SITE_ARGUMENT if it is passed.  */
  MC_TRAP_ESCAPE,
  /* (token).  The call whose argument gave this nonzero token is over.  */
  MC_TRAP_ESCAPE_END,
  /* (address, value) -> shadow.  The low SIZE bytes of VALUE were loaded from
     ADDRESS.  The other bytes are arbitrary.  MC_SITE_DIRECT, and with it
     VARIABLE.  */
  MC_TRAP_LOAD,
  /* (address, value).  MC_TRAP_LOAD, then MC_TRAP_USE if a bit is unset.
     With MC_SITE_MASKED, a third operand has the bits that count.  */
  MC_TRAP_LOAD_USE,
  /* (value, address, shadow) -> value.  VALUE is about to be stored in SIZE
     bytes.  Bytes whose bits are all unset become unset and hold MC_FILL in
     the result, and the others become set.  The high bytes of VALUE and
     SHADOW are arbitrary.  MC_SITE_DIRECT, MC_SITE_SMEAR.  */
  MC_TRAP_STORE,
  /* (value, to, from).  MC_TRAP_LOAD from FROM, then MC_TRAP_STORE to TO.
     MC_SITE_DIRECT is for TO, and MC_SITE_DIRECT_SOURCE for FROM.  */
  MC_TRAP_COPY,
  /* ().  An unset value is used as MC_SITE_USE says.  VARIABLE names the
     register variable that it came from.  Without one, it came from the last
     load of this thread that gave a nonzero shadow.  */
  MC_TRAP_USE,
  /* (function, word, word).  FUNCTION, or something unknown if it is 0, may
     be unchecked, and is about to get these words, which may be pointers.
     MC_SITE_CONST_1 and MC_SITE_CONST_2 mark pointers to const.  */
  MC_TRAP_EXPOSE,
  /* (function) -> function.  Before an indirect call to a function that may
     be unchecked.  Gives the wrapper of a C library function, after making
     this the site of __memcheck_call, and otherwise FUNCTION.  SIZE is 0.  */
  MC_TRAP_CALLEE,
  /* (frame).  Move the cursor of ring SIZE to a slot that is dead and has no
     history.  VARIABLE.  */
  MC_TRAP_ENTER,
  /* (address).  __memcheck_leave.  */
  MC_TRAP_LEAVE,
  /* Not a trap: the site is passed to a function.  */
  MC_TRAP_NONE
};

enum mc_use
{
  MC_USE_BRANCH,
  MC_USE_ADDRESS,
  MC_USE_ARGUMENT,
  MC_USE_RESULT
};

enum mc_site_flag
{
  /* The bits that hold an enum mc_use.  */
  MC_SITE_USE = 3,
  MC_SITE_CONST_1 = 1,
  MC_SITE_CONST_2 = 2,
  MC_SITE_DIRECT_SOURCE = 1,
  MC_SITE_WRITE = 4,
  /* The origin was made from an integer, and may lie in another chunk than
     the one it belongs to.  */
  MC_SITE_CAST = 8,
  /* For loads and stores.  The local has no memory: it is held in registers,
     beside a mask of the bits that may be unset.  A load has that mask in the
     place of an address, and a store only gives the value to hold.  */
  MC_SITE_HELD = 8,
  /* The origin is the address of a named object, not a pointer that could be
     the end of an unchecked neighbour.  */
  MC_SITE_NAMED = 16,
  MC_SITE_ARGUMENT = 32,
  /* The memory is a local whose address is never taken.  It lies on the
     machine's stack, with no chunk, and the bitmap is valid for it.  */
  MC_SITE_DIRECT = 64,
  /* Each bit above the lowest unset bit is unset too.  */
  MC_SITE_SMEAR = 128,
  MC_SITE_MASKED = 128
};

struct mc_scope
{
  mc_relative function;
  mc_relative file;
};

/* A place in the source, and what the check there needs.  */
struct __attribute__ ((packed)) mc_site
{
  mc_relative scope;
  uint32_t line;
  uint16_t column;
  uint8_t trap;
  uint8_t flags;
  uint32_t size;
  union
  {
    /* The way by which a pointer leaves a function or enters it: a hash of
       the variable or member, of the callee and the argument's position, or
       of the function that returns it.  0 matches nothing.  */
    uint32_t channel;
    mc_relative variable;
  };
};

enum mc_variable_kind
{
  MC_VARIABLE_LOCAL,
  MC_VARIABLE_VLA,
  MC_VARIABLE_ALLOCA,
  MC_VARIABLE_GLOBAL,
  MC_VARIABLE_CONSTANT,
  MC_VARIABLE_LITERAL,
  MC_VARIABLE_THREAD_LOCAL,
  MC_VARIABLE_MEMBER
};

/* A declaration.  NAME and FILE may refer to nothing.  */
struct mc_variable
{
  uint64_t size;
  mc_relative name;
  mc_relative file;
  uint32_t line;
  uint16_t column;
  uint8_t kind;
  uint8_t alignment_log2;
};

/* A global, aligned to a granule and padded past its end to the next one.  */
struct mc_global
{
  const void *address;
  const struct mc_variable *variable;
};

enum mc_unit_flag
{
  MC_UNIT_NO_UNINIT = 1,
  MC_UNIT_STRICT = 2
};

/* One object file.  FUNCTIONS holds the entries of its checked functions.  */
struct mc_unit
{
  uint32_t abi_version;
  uint32_t flags;
  uint32_t global_count;
  uint32_t function_count;
  const struct mc_global *globals;
  const mc_relative *functions;
};

/* What the caller knows of an argument of a C library function.  It applies
   to the argument that equals POINTER.  */
struct mc_hint
{
  const void *pointer;
  const void *origin;
  /* The array member that POINTER came from, or a size of 0.  */
  const void *member;
  size_t member_size;
};

#define MC_MAX_HINTS 3

/* Checked code calls __memcheck_NAME for each NAME of libc/functions.def,
   with the same arguments, after it has filled this in.  The SIZE of the site
   counts the hints.  Its flags hold MC_CALL_NO_UNINIT or 0.  */
struct mc_call
{
  const struct mc_site *site;
  struct mc_hint hints[MC_MAX_HINTS];
};

/* The caller's stores keep no bitmap, so what it allocates counts as set.  */
#define MC_CALL_NO_UNINIT 1

/* Which values of an aggregate passed by value: a position among the
   arguments, or this for the result.  */
#define MC_RESULT_POSITION 255

#ifndef __cplusplus
#pragma GCC visibility push(default)

extern __thread struct mc_call __memcheck_call
    __attribute__ ((tls_model ("initial-exec")));

/* One for each ring.  Never null.  */
extern __thread struct mc_cursor *__memcheck_cursors
    __attribute__ ((tls_model ("initial-exec")));

/* From the first constructor and the last destructor of each unit.  */
void __memcheck_add_unit (const struct mc_unit *unit);
void __memcheck_remove_unit (const struct mc_unit *unit);

/* The address of a thread-local is taken.  It is padded like a global.  */
void __memcheck_thread_local (const void *address,
                              const struct mc_variable *variable);

/* Locals whose address is taken live in slots of the runtime, so that a
   pointer to one still finds its dead chunk after a return.  FRAME is the
   canonical frame address of the caller, plus 1 if that calls setjmp.
   TRACK_UNSET says whether the fresh memory is unset.  Each call in the code
   has a VARIABLE of its own.  Async-signal-safe.  */
void *__memcheck_enter (const struct mc_variable *variable, uintptr_t frame,
                        int track_unset);
/* ADDRESS is a result of __memcheck_enter, or null.  */
void __memcheck_leave (void *address);
/* For alloca and VLAs.  A function's blocks form a list: PREVIOUS is its last
   result, or null.  */
void *__memcheck_alloca (const struct mc_variable *variable, uintptr_t frame,
                         int track_unset, size_t size, void *previous);
/* End the blocks from LAST back to KEPT, which stays and may be null.  */
void __memcheck_leave_allocas (void *last, void *kept);
/* setjmp has given RESULT in the function at FRAME, with no 1 added.  Unless
   that is 0, end the locals at and below FRAME on the same stack.  */
void __memcheck_unwound (uintptr_t frame, int result);

/* Check an access whose size is not constant.  MC_SITE_WRITE.  */
void __memcheck_check_range (const struct mc_site *site, const void *origin,
                             const void *address, size_t size);

/* In these, DIRECT is a boolean with the meaning of MC_SITE_DIRECT.  */

/* Fill a direct local, and make it unset.  */
void __memcheck_fresh (void *address, size_t size);
/* 0 if a loop can load from the range with no test, since all of it is set.
   Unless it is direct, the range may be any.  */
uint64_t __memcheck_may_be_unset (const void *address, size_t size,
                                  int direct);
/* After a store of set bytes, or of something that the checks cannot see.  */
void __memcheck_mark_set (void *address, size_t size, int direct);
/* After an aggregate copy.  Bit 0 of DIRECT is for TO, and bit 1 for FROM.  */
void __memcheck_copy_state (void *to, const void *from, size_t size,
                            int direct);
/* For values of other sizes than 1, 2, 4 and 8, up to 64 bytes.  Their shadow
   has a bit for each byte.  The second is called after the store.  */
uint64_t __memcheck_load_wide (const void *address, size_t size, int direct);
void __memcheck_store_wide (void *address, size_t size, int direct,
                            uint64_t shadow);
/* For WIDTH <= 64 bits that start at bit FIRST < 8 of ADDRESS.  The second is
   called before VALUE is stored, and gives the value to store: unset bits
   keep those of MC_FILL.  */
uint64_t __memcheck_load_bits (const void *address, unsigned first,
                               unsigned width, int direct);
uint64_t __memcheck_store_bits (void *address, unsigned first, unsigned width,
                                int direct, uint64_t shadow, uint64_t value);
/* Carry the state of an aggregate that is passed or returned by value.  The
   other side may be unchecked, and then makes no call.  */
void __memcheck_send_state (const void *address, size_t size, int direct,
                            unsigned position);
void __memcheck_receive_state (void *address, size_t size, int direct,
                               unsigned position);

/* For `strict'.  RESULT was computed from POINTER, which came from ORIGIN.  */
void __memcheck_strict_arithmetic (const struct mc_site *site,
                                   const void *origin, const void *pointer,
                                   const void *result);
/* Pointers from these origins are ordered or subtracted.  */
void __memcheck_strict_pair (const struct mc_site *site, const void *left,
                             const void *right);
/* A pointer from ORIGIN is compared, converted, passed or returned.  */
void __memcheck_strict_value (const struct mc_site *site, const void *origin);

#pragma GCC visibility pop
#endif

#endif
