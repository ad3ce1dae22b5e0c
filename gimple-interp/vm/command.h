/* The runner's command line, which is the linker's with the --I options:

       memcheck-interpret --Iarg=x -m elf_x86_64 -L/usr/lib a.o -lm

   has one argument for the program, one folder and two inputs.  Options that
   only say how to lay out an executable are ignored.  */

#ifndef MEMCHECK_VM_COMMAND_H
#define MEMCHECK_VM_COMMAND_H

#include "explore/classic.h"
#include "ir/ir.h"

struct vm_input
{
  /* A path, or what follows -l.  */
  const char *name;
  bool is_library;
  /* Under --whole-archive.  */
  bool is_whole;
};

struct vm_options
{
  /* The program's.  The first is left null for its name, and a null follows
     the last.  */
  IR_TABLE (char *) arguments;
  IR_TABLE (const char *) folders;
  IR_TABLE (struct vm_input) inputs;
  bool prints_ir;
  struct explore_classic classic;
};

extern struct vm_options vm_options;

/* Fill in vm_options and vm_settings, or end the process with an error.  */
void vm_read_options (int argc, char **argv);

#endif
