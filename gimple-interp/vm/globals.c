/* The areas of globals, and their first contents.  */

#include "globals.h"

#include <string.h>

#include "host.h"
#include "memory.h"
#include "areas.h"
#include "places.h"

struct section
{
  struct section *next;
  const char *name;
  /* Stands for the whole, in reports.  */
  const struct ir_unit *unit;
  struct ir_variable variable;
  struct mc_chunk *area;
  uint64_t used;
};

static struct section *sections;

static struct section *
find_section (const char *name)
{
  struct section *section = sections;
  while (section && strcmp (section->name, name) != 0)
    section = section->next;
  return section;
}

/* Gives where VARIABLE starts, when it follows *SIZE bytes, and adds it.  */
static uint64_t
append (uint64_t *size, const struct ir_variable *variable)
{
  uint64_t start = *size + -*size % variable->alignment;
  *size = start + variable->size;
  return start;
}

static void
reserve (const struct ir_unit *unit, const struct ir_global *global)
{
  const struct ir_variable *variable
      = unit->variables.items + global->variable;
  struct section *section
      = find_section (unit->strings.items[global->section]);
  if (!section)
    {
      section = vm_allocate (1, sizeof *section);
      *section = (struct section){
        .next = sections,
        .name = unit->strings.items[global->section],
        .unit = unit,
        .variable
        = { global->section, variable->place, MC_VARIABLE_GLOBAL, 1, 0 },
      };
      sections = section;
    }
  append (&section->variable.size, variable);
  if (section->variable.alignment < variable->alignment)
    section->variable.alignment = variable->alignment;
}

void
vm_lay_out_sections (const struct ir_unit *const *units, size_t count)
{
  for (size_t i = 0; i < count; i++)
    for (ir_index k = 0; k < units[i]->globals.count; k++)
      if (units[i]->globals.items[k].section != IR_NONE)
        reserve (units[i], units[i]->globals.items + k);
  for (struct section *each = sections; each; each = each->next)
    each->area = vm_area_static (vm_describe (each->unit, &each->variable),
                                 each->variable.size);
}

bool
vm_section_limit (const char *name, struct vm_value *address)
{
  static const char start[] = "__start_", stop[] = "__stop_";
  bool is_start = strncmp (name, start, strlen (start)) == 0;
  if (!is_start && strncmp (name, stop, strlen (stop)) != 0)
    return false;
  const struct section *section
      = find_section (name + strlen (is_start ? start : stop));
  if (section)
    *address = vm_offset (vm_start_of (section->area),
                          is_start ? 0 : (int64_t)section->variable.size);
  return section != NULL;
}

void
vm_define_global (struct vm_symbol *symbol, const struct vm_unit *unit,
                  const struct ir_global *global, bool is_thread_local)
{
  const struct mc_variable *variable = unit->variables[global->variable];
  if (is_thread_local)
    {
      symbol->thread_local = variable;
      symbol->thread_local_index = vm_program.thread_local_count++;
    }
  else if (global->section != IR_NONE)
    {
      struct section *section
          = find_section (unit->ir->strings.items[global->section]);
      uint64_t used = section->used;
      uint64_t start
          = append (&used, unit->ir->variables.items + global->variable);
      if (used <= section->variable.size)
        {
          section->used = used;
          symbol->address
              = vm_offset (vm_start_of (section->area), (int64_t)start);
          return;
        }
    }
  symbol->address = vm_start_of (vm_area_static (variable, variable->size));
}

static void
relocate (struct vm_value start, const struct vm_unit *unit,
          const struct ir_relocation *relocation)
{
  struct vm_value place = vm_offset (start, (int64_t)relocation->offset);
  struct vm_value value = vm_address (unit, &relocation->address);
  uint64_t addend = vm_load_word (place, relocation->size);
  if (relocation->subtracts)
    vm_store_word (place, relocation->size, addend - value.bits);
  else if (relocation->size == sizeof (void *))
    vm_store_pointer (place, vm_offset (value, (int64_t)addend));
  else
    vm_store_word (place, relocation->size, addend + value.bits);
}

void
vm_initialize_global (const struct vm_symbol *symbol,
                      const struct vm_unit *unit,
                      const struct ir_global *global)
{
  vm_write (symbol->address, unit->ir->data.items + global->data,
            global->data_size);
  for (ir_index i = 0; i < global->relocations.count; i++)
    relocate (symbol->address, unit, global->relocations.items + i);
  vm_area_seal (symbol->address.area);
}

struct vm_value
vm_thread_local (struct vm_thread *thread, const struct vm_symbol *symbol)
{
  /* A library's own thread-local exists once, like the process's thread.  */
  if (!symbol->thread_local)
    return symbol->address;
  if (!thread->thread_locals)
    thread->thread_locals
        = vm_allocate (vm_program.thread_local_count, sizeof (void *));
  struct mc_chunk **area = &thread->thread_locals[symbol->thread_local_index];
  if (!*area)
    {
      *area
          = vm_area_static (symbol->thread_local, symbol->thread_local->size);
      vm_copy (vm_start_of (*area), symbol->address,
               symbol->thread_local->size);
    }
  return vm_start_of (*area);
}

struct vm_value
vm_new_global (const char *name, size_t size)
{
  struct named
  {
    struct mc_variable variable;
    char name[];
  } *named = vm_allocate (1, sizeof *named + strlen (name) + 1);
  named->variable = (struct mc_variable){
    .size = size,
    .name = named->name - (char *)&named->variable.name,
    .kind = MC_VARIABLE_GLOBAL,
    .alignment_log2 = MC_GRANULE_BITS,
  };
  strcpy (named->name, name);
  return vm_start_of (vm_area_static (&named->variable, size));
}
