/* A hash table from words to pointers, for what lasts as long as the process.

       static struct vm_table names;
       vm_table_put (&names, address, "main");
       vm_table_get (&names, address)           gives "main"

   It starts as zeros, and lies in memory that scans do not read.  */

#ifndef MEMCHECK_VM_TABLE_H
#define MEMCHECK_VM_TABLE_H

#include <stddef.h>
#include <stdint.h>

#include "numbers.h"

struct vm_table_entry
{
  uintptr_t key;
  /* Null in an empty entry.  */
  void *value;
};

/* Open addressing, at most half full.  CAPACITY is 0 or a power of two.  */
struct vm_table
{
  struct vm_table_entry *entries;
  size_t capacity;
  size_t count;
};

/* Where KEY is, or would go.  TABLE has a capacity.  */
static inline struct vm_table_entry *
vm_table_seek (const struct vm_table *table, uintptr_t key)
{
  size_t i = key * MC_HASH_MULTIPLIER >> 32;
  while (table->entries[i &= table->capacity - 1].value
         && table->entries[i].key != key)
    i++;
  return &table->entries[i];
}

/* Null if TABLE lacks KEY.  */
static inline void *
vm_table_get (const struct vm_table *table, uintptr_t key)
{
  return table->capacity ? vm_table_seek (table, key)->value : NULL;
}

/* Add or replace the entry for KEY.  Gives VALUE, which is not null.  */
void *vm_table_put (struct vm_table *table, uintptr_t key, void *value);

#endif
