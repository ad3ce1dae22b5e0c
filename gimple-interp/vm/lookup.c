/* What a name means that the program does not define.  */

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "foreign.h"
#include "intrinsics.h"
#include "host.h"

void *
vm_find_native (const char *name)
{
  /* A child must not run on the interpreter's frames.  */
  if (strcmp (name, "vfork") == 0)
    return fork;
  /* This is in the static part of the C library.  */
  if (strcmp (name, "pthread_atfork") == 0)
    return pthread_atfork;
  if (strcmp (name, "__cpu_model") == 0)
    return (void *)vm_cpu_model;
  if (strcmp (name, "__cpu_features2") == 0)
    return (void *)vm_cpu_features2;

  int saved_errno = errno;
  void *address = dlsym (RTLD_DEFAULT, name);
  if (!address)
    dlerror ();
  errno = saved_errno;
  return address;
}

const struct vm_intrinsic_entry *vm_extra_intrinsics;

static vm_intrinsic *
find_in (const struct vm_intrinsic_entry *entry, const char *name)
{
  while (entry->name && strcmp (entry->name, name) != 0)
    entry++;
  return entry->function;
}

vm_intrinsic *
vm_find_intrinsic (const char *name)
{
  static const struct vm_intrinsic_entry *const tables[] = {
    vm_exit_intrinsics,       vm_jump_intrinsics,      vm_signal_intrinsics,
    vm_trampoline_intrinsics, vm_variadic_intrinsics,  vm_thread_intrinsics,
    vm_lock_intrinsics,       vm_builtin_intrinsics,   vm_atomic_intrinsics,
    vm_x86_intrinsics,        vm_semaphore_intrinsics, vm_blocking_intrinsics,
  };
  vm_intrinsic *found
      = vm_extra_intrinsics ? find_in (vm_extra_intrinsics, name) : NULL;
  for (size_t i = 0; !found && i < sizeof tables / sizeof *tables; i++)
    found = find_in (tables[i], name);
  return found;
}

enum vm_outcome
vm_refuse (struct vm_call *call)
{
  vm_unsupported ("the interpreter has no '%s'", call->function->name);
}
