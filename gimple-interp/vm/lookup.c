/* What a name means that the program does not define.  */

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "foreign.h"
#include "intrinsics.h"

void *
vm_find_native (const char *name)
{
  /* A child must not run on the interpreter's frames.  */
  if (strcmp (name, "vfork") == 0)
    return fork;
  /* This is in the static part of the C library.  */
  if (strcmp (name, "pthread_atfork") == 0)
    return pthread_atfork;

  int saved_errno = errno;
  void *address = dlsym (RTLD_DEFAULT, name);
  if (!address)
    dlerror ();
  errno = saved_errno;
  return address;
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
  for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
    for (const struct vm_intrinsic_entry *entry = tables[i]; entry->name;
         entry++)
      if (strcmp (entry->name, name) == 0)
        return entry->function;
  return NULL;
}
