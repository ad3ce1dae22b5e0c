/* __memcheck_trap: what it keeps, how it unwinds, and what it reports.  */

#include <errno.h>
#include <signal.h>
#include <unwind.h>

#include "bitmap.h"
#include "checked-code.h"

static void
test_results (void)
{
  uint8_t *block = unset_block (8);
  EXPECT ((intptr_t)TRAP (MC_TRAP_LOOKUP, 0, 0, 0, block, 0, 0)
          == id_at (block));
  EXPECT ((intptr_t)TRAP (MC_TRAP_LOOKUP, 0, 0, 0, -1, 0, 0) == MC_WILD_ID);
  EXPECT (TRAP (MC_TRAP_LOAD, 0, 2, 0, block, MC_FILL_WORD, 0) == 0xffff);
  EXPECT (TRAP (MC_TRAP_STORE, MC_SITE_SMEAR, 4, 0, MC_FILL, block, 0x200)
          == 0x9d9d009d);
  EXPECT (TRAP (MC_TRAP_LOAD, 0, 4, 0, block, 0x9d9d009d, 0) == 0xffff0000);
  TRAP (MC_TRAP_LOAD_USE, 0, 1, 0, block, MC_FILL, 0);
  TRAP (MC_TRAP_ACCESS, 0, 8, 0, block, id_at (block), 0);
  EXPECT (TRAP (MC_TRAP_CALLEE, 0, 0, 0, test_results, 0, 0)
          == (uintptr_t)test_results);
  EXPECT (TRAP (MC_TRAP_CALLEE, 0, 0, 0, malloc, 0, 0) != (uintptr_t)malloc);
  EXPECT (__memcheck_call.site->trap == MC_TRAP_CALLEE);
  __memcheck_call.site = NULL;
}

/* A report runs much of the C library, here on a misaligned stack.  */
static void
keep_registers (void)
{
  mc_options.halt = false;
  register uintptr_t rax __asm__("rax") = 1, rcx __asm__("rcx") = 2,
                         rdx __asm__("rdx") = 3, rsi __asm__("rsi") = 4,
                         rdi __asm__("rdi") = 5, r8 __asm__("r8") = 6,
                         r9 __asm__("r9") = 7, r10 __asm__("r10") = 8,
                         r11 __asm__("r11") = 9;
  double vector = 1.5;
  long double extended = 2.5;
  __asm__ volatile("sub $131, %%rsp\n" TRAP_TEXT "add $131, %%rsp"
                   : "+r"(rax), "+r"(rcx), "+r"(rdx), "+r"(rsi), "+r"(rdi),
                     "+r"(r8), "+r"(r9), "+r"(r10), "+r"(r11), "+x"(vector),
                     "+t"(extended)
                   : TRAP_SITE (MC_TRAP_USE, MC_USE_BRANCH, 0, 0)
                   : "cc", "memory");
  EXPECT (rax == 1 && rcx == 2 && rdx == 3 && rsi == 4 && rdi == 5 && r8 == 6
          && r9 == 7 && r10 == 8 && r11 == 9 && vector == 1.5
          && extended == 2.5);

  errno = EDOM;
  TRAP (MC_TRAP_USE, MC_USE_RESULT, 0, 0, 0, 0, 0);
  EXPECT (errno == EDOM);
}

static __attribute__ ((noinline)) void
trap_to_unwind_from (void)
{
  mc_options.abort = true;
  TRAP (MC_TRAP_USE, MC_USE_BRANCH, 0, 0, 0, 0, 0);
  EXPECT (!"the report to abort");
}

static __attribute__ ((noinline)) void unwind_from_trap (void);

static _Unwind_Reason_Code
follow_frame (struct _Unwind_Context *context, void *last)
{
  uintptr_t function = _Unwind_GetRegionStart (context);
  if (function == (uintptr_t)unwind_from_trap)
    _exit (*(uintptr_t *)last != (uintptr_t)trap_to_unwind_from);
  *(uintptr_t *)last = function;
  return _URC_NO_REASON;
}

static void
on_abort (int number)
{
  _Unwind_Backtrace (follow_frame, &(uintptr_t){ 0 });
  _exit (number);
}

static void
unwind_from_trap (void)
{
  signal (SIGABRT, on_abort);
  trap_to_unwind_from ();
  EXPECT (!"the report to abort");
}

static void
read_past_end (void)
{
  uint8_t *block = unset_block (8);
  TRAP (MC_TRAP_ACCESS, 0, 4, 0, block + 12, id_at (block), 0);
}

static void
write_across_end (void)
{
  uint8_t *block = unset_block (8);
  TRAP (MC_TRAP_ACCESS, MC_SITE_WRITE, 4, 0, block + 5, id_at (block), 0);
}

static void
read_freed (void)
{
  uint8_t *block = unset_block (8);
  mc_heap_free (block, 0);
  TRAP (MC_TRAP_ACCESS, 0, 8, 0, block, id_at (block), 0);
}

static void
read_null (void)
{
  TRAP (MC_TRAP_ACCESS, 0, 1, 0, 24, MC_NULL_ID, 0);
}

static void
read_wild (void)
{
  TRAP (MC_TRAP_ACCESS, 0, 1, 0, MC_FILL_WORD, MC_WILD_ID, 0);
}

static void
use_unset (void)
{
  uint8_t *block = unset_block (8);
  TRAP (MC_TRAP_LOAD, 0, 4, 0, block + 4, MC_FILL_WORD, 0);
  TRAP (MC_TRAP_USE, MC_USE_ADDRESS, 0, 0, 0, 0, 0);
}

static void
leave_block (void)
{
  uint8_t *block = unset_block (8);
  __memcheck_strict_arithmetic (NULL, NULL, NULL, NULL);
  __memcheck_strict_arithmetic (NULL, block, block, block + 8);
  __memcheck_strict_arithmetic (NULL, block, block, block + 9);
}

static void
order_two_blocks (void)
{
  uint8_t *block = unset_block (8);
  __memcheck_strict_pair (NULL, block, block + 8);
  __memcheck_strict_pair (NULL, block, &block);
  __memcheck_strict_pair (NULL, block, unset_block (9));
}

static void
pass_dangling (void)
{
  uint8_t *block = unset_block (8);
  __memcheck_strict_value (NULL, block);
  mc_heap_free (block, 0);
  __memcheck_strict_value (NULL, block);
}

int
main (void)
{
  mc_options.leaks = false;
  test_results ();
  EXPECT_RUN (keep_registers, 0, "decides a branch.*is returned");
  EXPECT_RUN (unwind_from_trap, 0, "decides a branch");
  EXPECT_RUN (read_past_end, 70,
              "read of 4 bytes, 4 bytes past the end of a block of 8 bytes "
              ".memcheck:out-of-bounds");
  EXPECT_RUN (write_across_end, 70, "write of 4 bytes that ends 1 byte past");
  EXPECT_RUN (read_freed, 70,
              "read of 8 bytes from a freed block .memcheck:use-after-free");
  EXPECT_RUN (read_null, 70, "at offset 24 .memcheck:null-dereference");
  EXPECT_RUN (read_wild, 70, "0x9d9d9d9d9d9d9d9d .memcheck:wild-pointer");
  EXPECT_RUN (use_unset, 70,
              "from offset 4 of a block of 8 bytes forms an address "
              ".memcheck:uninitialized.*note: the block of 8 bytes");
  EXPECT_RUN (leave_block, 70,
              "1 byte past the end.*memcheck:pointer-arithmetic");
  EXPECT_RUN (order_two_blocks, 70, "of 9 bytes .memcheck:pointer-mismatch");
  EXPECT_RUN (pass_dangling, 70, "a freed block .memcheck:use-after-free");
}
