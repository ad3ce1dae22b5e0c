/* sigaction and signal, and the way from the host's handler to the
   program's.  The kernel keeps the mask and what is pending.  */

#include "signals.h"

#include <errno.h>
#include <string.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

#include "foreign.h"
#include "host.h"
#include "intrinsics.h"
#include "memory.h"
#include "nest.h"

#define MAX_WAITING 256
#define ALL_SIGNALS UINT64_MAX
#define SYSCALL_LENGTH 2

/* The host's handler does as these say itself, or cannot.  */
#define EMULATED_FLAGS (SA_NODEFER | SA_ONSTACK | SA_RESETHAND | SA_SIGINFO)

struct action
{
  uintptr_t handler;
  uint64_t mask;
  unsigned flags;
};

/* Valid for each signal whose handler is `relay'.  */
static struct action actions[NSIG];

/* Changed only while all signals are blocked.  */
static siginfo_t waiting[MAX_WAITING];
volatile sig_atomic_t vm_signals_waiting;

static void relay (int number, siginfo_t *info, void *context);

static uint64_t
bit_of (int number)
{
  return (uint64_t)1 << (number - 1);
}

static uint64_t
mask_of (const sigset_t *set)
{
  uint64_t mask;
  memcpy (&mask, set, sizeof mask);
  return mask;
}

static sigset_t
set_of (uint64_t mask)
{
  sigset_t set;
  memset (&set, 0, sizeof set);
  memcpy (&set, &mask, sizeof mask);
  return set;
}

/* Gives the mask as it was.  */
static uint64_t
change_mask (int how, uint64_t mask)
{
  sigset_t set = set_of (mask), old;
  pthread_sigmask (how, &set, &old);
  return mask_of (&old);
}

uint64_t
vm_signal_mask (void)
{
  return change_mask (SIG_BLOCK, 0);
}

void
vm_set_signal_mask (uint64_t mask)
{
  change_mask (SIG_SETMASK, mask);
}

/* The function at HANDLER, if only the interpreter can run it.  */
static struct vm_function *
interpreted (uintptr_t handler)
{
  struct vm_value chain;
  struct vm_function *function
      = handler > (uintptr_t)SIG_IGN ? vm_function_at (handler, &chain) : NULL;
  return function && (function->body || function->intrinsic) ? function : NULL;
}

/* sigaction, for the program.  Either pointer may be null.  */
static int
exchange_action (int number, const struct action *action, struct action *old)
{
  struct sigaction host = { .sa_flags = 0 }, host_old;
  bool is_relayed = action && interpreted (action->handler);
  if (is_relayed)
    host = (struct sigaction){
      .sa_sigaction = relay,
      .sa_mask = set_of (ALL_SIGNALS),
      .sa_flags = (int)(action->flags & ~EMULATED_FLAGS) | SA_SIGINFO,
    };
  else if (action)
    host = (struct sigaction){ .sa_handler = (sighandler_t)action->handler,
                               .sa_mask = set_of (action->mask),
                               .sa_flags = (int)action->flags };

  uint64_t mask = change_mask (SIG_BLOCK, ALL_SIGNALS);
  int result = sigaction (number, action ? &host : NULL, &host_old);
  if (result == 0 && old)
    *old = host_old.sa_sigaction == relay
               ? actions[number]
               : (struct action){ (uintptr_t)host_old.sa_handler,
                                  mask_of (&host_old.sa_mask),
                                  (unsigned)host_old.sa_flags };
  if (result == 0 && is_relayed)
    actions[number] = *action;
  vm_set_signal_mask (mask);
  return result;
}

/* Give the waiting signals of MASK back to the kernel, which holds them for as
   long as they are blocked.  */
static void
put_back (uint64_t mask)
{
  int kept = 0;
  for (int i = 0; i < vm_signals_waiting; i++)
    if (mask & bit_of (waiting[i].si_signo))
      syscall (SYS_rt_tgsigqueueinfo, getpid (), gettid (),
               waiting[i].si_signo, &waiting[i]);
    else
      waiting[kept++] = waiting[i];
  vm_signals_waiting = kept;
}

/* All signals are blocked.  CONTEXT has the program's mask.  */
static void
run_handler (siginfo_t *info, ucontext_t *context)
{
  int number = info->si_signo;
  struct action action = actions[number];
  uint64_t held
      = action.mask | (action.flags & SA_NODEFER ? 0 : bit_of (number));
  if (action.flags & SA_RESETHAND)
    {
      exchange_action (number, &(struct action){ .handler = 0 }, NULL);
      put_back (bit_of (number));
    }
  put_back (held);
  vm_set_signal_mask (mask_of (&context->uc_sigmask) | held);

  /* By its address, which brings the chain of a nested function.  */
  ((void (*) (int, siginfo_t *, void *))action.handler) (number, info,
                                                         context);
}

void
vm_signals_deliver (void)
{
  while (vm_signals_waiting)
    {
      int saved_errno = errno;
      ucontext_t context
          = { .uc_sigmask = set_of (change_mask (SIG_BLOCK, ALL_SIGNALS)) };
      siginfo_t info = waiting[0];
      vm_signals_waiting--;
      memmove (waiting, waiting + 1, vm_signals_waiting * sizeof *waiting);
      run_handler (&info, &context);
      vm_set_signal_mask (mask_of (&context.uc_sigmask));
      errno = saved_errno;
    }
}

/* Whether the kernel has wound back to a system call that can wait for good.
   The instruction has left the address of the next one in %rcx.  */
static bool
will_restart (const greg_t *registers)
{
  static const int calls[]
      = { SYS_read,           SYS_readv,    SYS_write,    SYS_writev,
          SYS_openat,         SYS_ioctl,    SYS_fcntl,    SYS_flock,
          SYS_wait4,          SYS_waitid,   SYS_accept,   SYS_accept4,
          SYS_connect,        SYS_recvfrom, SYS_recvmsg,  SYS_sendto,
          SYS_sendmsg,        SYS_splice,   SYS_sendfile, SYS_mq_timedsend,
          SYS_mq_timedreceive };
  if (registers[REG_RCX] == registers[REG_RIP] + SYSCALL_LENGTH)
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++)
      if (registers[REG_RAX] == calls[i])
        return true;
  return false;
}

static bool
cannot_wait (const siginfo_t *info, const ucontext_t *context)
{
  switch (info->si_signo)
    {
    case SIGSEGV:
    case SIGBUS:
    case SIGFPE:
    case SIGILL:
    case SIGTRAP:
      if (info->si_code > 0)
        return true;
      break;
    case SIGABRT:
      if (info->si_code == SI_TKILL && info->si_pid == getpid ())
        return true;
      break;
    default:
      break;
    }
  return will_restart (context->uc_mcontext.gregs);
}

static void
record (const siginfo_t *info)
{
  /* Only real-time signals queue up.  */
  if (info->si_signo < SIGRTMIN)
    for (int i = 0; i < vm_signals_waiting; i++)
      if (waiting[i].si_signo == info->si_signo)
        return;
  if (vm_signals_waiting == MAX_WAITING)
    vm_unsupported ("the delivery of more than %d signals at once",
                    MAX_WAITING);
  waiting[vm_signals_waiting] = *info;
  vm_signals_waiting++;
  vm_fuel = 0;
}

static void
relay (int number, siginfo_t *info, void *context)
{
  (void)number;
  int saved_errno = errno;
  if (cannot_wait (info, context))
    run_handler (info, context);
  else
    record (info);
  errno = saved_errno;
}

#define FIELD(pointer, name) \
  vm_offset (pointer, offsetof (struct sigaction, name))

static enum vm_outcome
do_sigaction (struct vm_call *call)
{
  struct vm_value from = vm_argument (call, 1), to = vm_argument (call, 2);
  struct action action, old;
  if (from.bits)
    action = (struct action){
      vm_load_word (FIELD (from, sa_handler), sizeof action.handler),
      vm_load_word (FIELD (from, sa_mask), sizeof action.mask),
      vm_load_word (FIELD (from, sa_flags), sizeof action.flags),
    };
  int result = exchange_action ((int)vm_argument (call, 0).bits,
                                from.bits ? &action : NULL, &old);
  if (result == 0 && to.bits)
    {
      struct sigaction bytes;
      memset (&bytes, 0, sizeof bytes);
      bytes.sa_handler = (sighandler_t)old.handler;
      bytes.sa_mask = set_of (old.mask);
      bytes.sa_flags = (int)old.flags;
      vm_write (to, &bytes, sizeof bytes);
    }
  *call->result = vm_integer (result);
  return VM_DONE;
}

static enum vm_outcome
set_handler (struct vm_call *call, unsigned flags)
{
  struct action action = { vm_argument (call, 1).bits, 0, flags }, old;
  /* The runtime's handler for faults needs its information, if it is put
     back.  */
  if (action.handler > (uintptr_t)SIG_IGN && !interpreted (action.handler))
    action.flags |= SA_SIGINFO;
  int result
      = exchange_action ((int)vm_argument (call, 0).bits, &action, &old);
  *call->result = vm_pointer (result == 0 ? old.handler : (uintptr_t)SIG_ERR);
  return VM_DONE;
}

static enum vm_outcome
bsd_signal (struct vm_call *call)
{
  return set_handler (call, SA_RESTART);
}

static enum vm_outcome
system_v_signal (struct vm_call *call)
{
  return set_handler (call, SA_RESETHAND | SA_NODEFER);
}

const struct vm_intrinsic_entry vm_signal_intrinsics[] = {
  { "sigaction", do_sigaction },
  { "signal", bsd_signal },
  { "bsd_signal", bsd_signal },
  { "ssignal", bsd_signal },
  { "sysv_signal", system_v_signal },
  { "__sysv_signal", system_v_signal },
  /* It would install a handler behind the interpreter's back.  */
  { "sigset", vm_refuse },
  { NULL, NULL },
};
