/* From a fault to its kind.  */

#include "signals.h"

#include <asm/prctl.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

#include "exclusive.h"
#include "mapped.h"
#include "report.h"

enum
{
  /* The bit of a page fault's error code.  */
  FAULT_IS_WRITE = 2,
  /* How far below the stack pointer an access to the stack can lie.  */
  STACK_REACH = 4 * MC_RED_ZONE
};

static void handle_signal (int number, siginfo_t *info, void *context);

static void
install (int number)
{
  struct sigaction action
      = { .sa_sigaction = handle_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK };
  sigfillset (&action.sa_mask);
  sigaction (number, &action, NULL);
}

/* The signal is blocked, so it strikes when the handler returns, and a core
   file shows the program's own state.  */
static void
take_default_action (int number)
{
  sigaction (number, &(struct sigaction){ .sa_handler = SIG_DFL }, NULL);
  raise (number);
}

/* A thread that is older than the runtime has not inherited the map.  */
static bool
adopt_thread (void)
{
  unsigned long base = 1;
  return mc_map && syscall (SYS_arch_prctl, ARCH_GET_GS, &base) == 0 && !base
         && syscall (SYS_arch_prctl, ARCH_SET_GS, mc_map) == 0;
}

/* A large frame can put the stack pointer far below the address.  */
static bool
is_stack_overflow (uintptr_t address, uintptr_t stack_pointer)
{
  if (address < stack_pointer)
    return stack_pointer - address <= STACK_REACH;
  return !mc_is_mapped (stack_pointer, 1, true);
}

/* False if CHUNK is no block, or would allow the access.  */
static bool
blame_block (struct mc_report *report, const struct mc_chunk *chunk,
             uintptr_t address)
{
  if (chunk->kind != MC_CHUNK_HEAP && chunk->kind != MC_CHUNK_STACK
      && chunk->kind != MC_CHUNK_STATIC)
    return false;
  if (!mc_chunk_is_live (chunk))
    {
      bool is_heap = chunk->kind == MC_CHUNK_HEAP;
      report->kind = is_heap ? MC_USE_AFTER_FREE : MC_USE_AFTER_SCOPE;
      mc_report_say (report, is_heap ? ", in a freed block"
                                     : ", in a variable whose life has ended");
      return true;
    }
  if (address >= chunk->start && address < mc_chunk_end (chunk))
    return false;
  report->kind = MC_OUT_OF_BOUNDS;
  mc_report_say (report, ", outside its block, at offset %" PRIdPTR,
                 (intptr_t)(address - chunk->start));
  return true;
}

static void
describe_access (struct mc_report *report, const siginfo_t *info,
                 bool is_write)
{
  uintptr_t address = (uintptr_t)info->si_addr;
  const struct mc_chunk *chunk = mc_chunk_find (address);
  mc_report_say (report, "%s at address 0x%" PRIxPTR,
                 is_write ? "write" : "read", address);
  mc_report_explain_chunk (report, chunk);
  if (blame_block (report, chunk, address))
    return;

  if (chunk->kind == MC_CHUNK_NULL)
    {
      report->kind = MC_NULL_DEREFERENCE;
      mc_report_say (report, ", through a null pointer");
    }
  else if (info->si_signo == SIGBUS)
    mc_report_say (report, info->si_code == BUS_ADRALN
                               ? ", which is misaligned"
                               : ", which its mapped file cannot supply");
  else if (is_write && mc_is_mapped (address, 1, false))
    {
      report->kind = MC_READ_ONLY;
      mc_report_say (report, ", which is read-only");
    }
  else
    mc_report_say (report, info->si_code == SEGV_MAPERR
                               ? ", where nothing is mapped"
                               : ", which is protected");
}

/* There is no code at the target, and so nothing to unwind by.  Undo the
   call, if that is what it was.  */
static void
describe_jump (struct mc_report *report, greg_t *registers)
{
  uintptr_t target = (uintptr_t)registers[REG_RIP];
  if (mc_chunk_find (target)->kind == MC_CHUNK_NULL)
    {
      report->kind = MC_NULL_DEREFERENCE;
      mc_report_say (report, "call through a null pointer");
    }
  else
    mc_report_say (report, "jump to address 0x%" PRIxPTR ", which is not code",
                   target);

  if (mc_is_mapped ((uintptr_t)registers[REG_RSP], sizeof (greg_t), false))
    {
      registers[REG_RIP] = *(const greg_t *)registers[REG_RSP] - 1;
      registers[REG_RSP] += (greg_t)sizeof (greg_t);
    }
}

static _Noreturn void
report_fault (const siginfo_t *info, greg_t *registers)
{
  struct mc_report report = { .kind = MC_WILD_POINTER };
  uintptr_t address = (uintptr_t)info->si_addr;
  if (info->si_code == SI_KERNEL)
    mc_report_say (&report, "access through an invalid or misaligned pointer");
  else if (address == (uintptr_t)registers[REG_RIP])
    describe_jump (&report, registers);
  else if (is_stack_overflow (address, (uintptr_t)registers[REG_RSP]))
    {
      report.kind = MC_STACK_OVERFLOW;
      mc_report_say (&report, "the stack is exhausted");
    }
  else
    describe_access (&report, info, registers[REG_ERR] & FAULT_IS_WRITE);
  mc_report_fault (&report, (uintptr_t)registers[REG_RIP]);
}

static const char *
describe_crash (const siginfo_t *info)
{
  if (info->si_signo == SIGILL)
    return "illegal instruction (SIGILL)";
  return info->si_code == FPE_INTDIV
             ? "integer division by zero, or overflow in a division (SIGFPE)"
             : "arithmetic exception (SIGFPE)";
}

/* `signal (number, previous)' puts our handler back without SA_SIGINFO.  */
static bool
lacks_info (int number)
{
  struct sigaction action;
  return sigaction (number, NULL, &action) == 0
         && action.sa_sigaction == handle_signal
         && !(action.sa_flags & SA_SIGINFO);
}

static void
handle_signal (int number, siginfo_t *info, void *context)
{
  int saved_errno = errno;
  greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
  if (lacks_info (number))
    {
      /* A fault will come again.  A signal from raise will not: it comes on
         the return from a system call, which leaves its address in %rcx.  */
      if (registers[REG_RCX] == registers[REG_RIP])
        take_default_action (number);
      else
        install (number);
    }
  else if (info->si_code <= 0)
    take_default_action (number);
  else if (number == SIGFPE || number == SIGILL)
    {
      mc_report_crash (describe_crash (info), (uintptr_t)registers[REG_RIP]);
      take_default_action (number);
    }
  else if (!adopt_thread ())
    {
      mc_abandon_attempt ();
      report_fault (info, registers);
    }
  errno = saved_errno;
}

void
mc_signals_start (void)
{
  static const int numbers[] = { SIGSEGV, SIGBUS, SIGFPE, SIGILL };
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
    {
      struct sigaction action;
      if (sigaction (numbers[i], NULL, &action) == 0
          && action.sa_handler == SIG_DFL)
        install (numbers[i]);
    }
  mc_signals_add_stack ();
}
