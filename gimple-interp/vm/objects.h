/* Reading object files and archives, which may be damaged in any way:

       struct vm_file archive = vm_file_open ("libtree.a"), member;
       for (size_t at = 0; vm_archive_next (&archive, &at, &member);)
         struct vm_file ir = vm_object_ir (&member);

   A fault ends the process with an error that names the file.  */

#ifndef MEMCHECK_VM_OBJECTS_H
#define MEMCHECK_VM_OBJECTS_H

#include "ir/ir.h"

/* A file, or a part of one.  */
struct vm_file
{
  const char *name;
  const uint8_t *bytes;
  size_t size;
};

enum vm_file_kind
{
  VM_FILE_OBJECT,
  VM_FILE_SHARED,
  VM_FILE_ARCHIVE,
  VM_FILE_OTHER
};

struct vm_file vm_file_open (const char *path);
void vm_file_close (const struct vm_file *file);

enum vm_file_kind vm_file_kind (const struct vm_file *file);

/* The section of OBJECT that holds IR.  Its BYTES are null if none does.  */
struct vm_file vm_object_ir (const struct vm_file *object);

/* Set *MEMBER to the next one, if there is one.  *POSITION starts as 0.  */
bool vm_archive_next (const struct vm_file *archive, size_t *position,
                      struct vm_file *member);

#endif
