/* Contexts, by way of <ucontext.h>.  */

#include "contexts.h"

#include <errno.h>
#include <sys/mman.h>
#include <ucontext.h>

#include "host.h"
#include "kernel.h"
#include "nest.h"
#include "schedule.h"

#define STACK_SIZE ((size_t)8 << 20)

static struct context
{
  ucontext_t state;
  char *stack;
} * contexts;

static uint32_t running = VM_MAIN_THREAD;

static void
run (void)
{
  errno = vm_self ()->saved_errno;
  vm_nest_outermost ();
  mc_fatal ("a thread has returned to the interpreter");
}

void
vm_context_prepare (uint32_t id)
{
  if (!contexts)
    contexts = vm_allocate (VM_MAX_THREADS + 1, sizeof *contexts);
  struct context *context = &contexts[id];
  if (!context->stack)
    {
      context->stack = vm_allocate (1, STACK_SIZE);
      mprotect (context->stack, MC_PAGE, PROT_NONE);
    }
  getcontext (&context->state);
  context->state.uc_stack
      = (stack_t){ .ss_sp = context->stack, .ss_size = STACK_SIZE };
  context->state.uc_link = NULL;
  makecontext (&context->state, run, 0);
}

void
vm_context_resume (uint32_t id)
{
  uint32_t from = running;
  running = id;
  if (id != from)
    swapcontext (&contexts[from].state, &contexts[id].state);
}

void
vm_context_mask (uint32_t id, sigset_t *mask)
{
  if (id == running)
    sigprocmask (SIG_BLOCK, NULL, mask);
  else
    *mask = contexts[id].state.uc_sigmask;
}
