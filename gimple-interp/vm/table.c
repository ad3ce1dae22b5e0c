/* A hash table from words to pointers.  */

#include "table.h"

#include "host.h"

#define FIRST_CAPACITY 1024

static void
grow (struct vm_table *table)
{
  struct vm_table old = *table;
  table->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
  table->entries = vm_allocate (table->capacity, sizeof *table->entries);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.entries[i].value)
      *vm_table_seek (table, old.entries[i].key) = old.entries[i];
}

void *
vm_table_put (struct vm_table *table, uintptr_t key, void *value)
{
  if (!vm_table_get (table, key) && 2 * ++table->count > table->capacity)
    grow (table);
  *vm_table_seek (table, key) = (struct vm_table_entry){ key, value };
  return value;
}
