/* memcheck-interpret, which `gcc --interpret' runs in the linker's place.  */

#include <string.h>

#include "explore/explore.h"
#include "host.h"
#include "inputs.h"
#include "command.h"
#include "ir/print.h"
#include "supervisor.h"
#include "threads.h"
#include "exit.h"

/* No executable exists, so the program is named after its first source.  */
static char *
program_name (const struct ir_unit *unit)
{
  const char *source = unit->strings.items[unit->source];
  size_t size = strlen (source) + 1;
  return memcpy (vm_allocate (size, 1), source, size);
}

int
main (int argc, char **argv)
{
  vm_supervise ();
  vm_host_start ();
  vm_read_options (argc, argv);
  explore_classic_start (vm_options.classic);
  size_t count;
  const struct ir_unit *const *units = vm_load_inputs (&count);
  if (vm_options.prints_ir)
    {
      for (size_t i = 0; i < count; i++)
        ir_print (stdout, units[i]);
      return fflush (stdout) != 0;
    }
  explore_prepare (units, count);
  vm_threads_start ();
  vm_link (units, count);
  vm_options.arguments.items[0] = program_name (units[0]);
  if (explore_is_on)
    explore_run ();
  vm_run_program ((int)vm_options.arguments.count, vm_options.arguments.items);
}
