/* Finding the roots in the list of mappings.  */

#include "roots.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/single_threaded.h>
#include <unistd.h>
#include <unwind.h>

#include "guest.h"

/* The arguments and the environment lie above this.  */
extern void *__libc_stack_end;

/* The C library's record of a thread lies within this much of the top of the
   stack that it made, at this alignment.  */
#define RECORD_REACH (2 * MC_PAGE)
#define RECORD_ALIGNMENT 64

/* The head of that record, which the ABI fixes.  */
struct thread_record
{
  uintptr_t self;
  uintptr_t dynamic_tls;
  uintptr_t self_again;
  uintptr_t unused[3];
  uintptr_t pointer_guard;
};

struct mapping
{
  struct mc_range range;
  /* A guard page lies right below.  */
  bool is_guarded;
  const char *name;
};

struct walk
{
  const struct mc_roots *roots;
  struct mc_scan *scan;
  uintptr_t guard_end;
};

struct unwinding
{
  struct mc_root_frame frame;
  bool is_exiting;
  uintptr_t return_address;
  bool is_above_exit;
};

/* The threads that a fork left behind still own their blocks.  */
static bool has_lost_threads;

void
mc_roots_forked (void)
{
  has_lost_threads |= !__libc_single_threaded;
}

static bool
holds (struct mc_range range, uintptr_t address)
{
  return address >= range.start && address < range.end;
}

static _Unwind_Reason_Code
visit_frame (struct _Unwind_Context *context, void *data)
{
  /* The DWARF numbers of %rbx, %rbp and %r12 to %r15.  */
  static const int numbers[MC_SAVED_REGISTERS] = { 3, 6, 12, 13, 14, 15 };
  struct unwinding *unwinding = data;
  struct mc_root_frame *frame = &unwinding->frame;
  bool is_wanted = _Unwind_GetIP (context) == unwinding->return_address;
  if (is_wanted || unwinding->is_above_exit || !frame->stack_pointer)
    {
      frame->stack_pointer = _Unwind_GetCFA (context);
      for (int i = 0; i < MC_SAVED_REGISTERS; i++)
        frame->registers[i] = _Unwind_GetGR (context, numbers[i]);
    }
  if (unwinding->is_exiting ? unwinding->is_above_exit : is_wanted)
    return _URC_END_OF_STACK;
  unwinding->is_above_exit
      = unwinding->is_exiting
        && _Unwind_GetRegionStart (context) == (uintptr_t)exit;
  return _URC_NO_REASON;
}

struct mc_root_frame
mc_roots_find_frame (bool is_exiting, const void *return_address)
{
  if (mc_guest)
    return (struct mc_root_frame){ .stack_pointer
                                   = (uintptr_t)__libc_stack_end };
  struct unwinding unwinding = { .is_exiting = is_exiting,
                                 .return_address = (uintptr_t)return_address };
  _Unwind_Backtrace (visit_frame, &unwinding);
  return unwinding.frame;
}

static int
find_runtime (struct dl_phdr_info *module, size_t size, void *data)
{
  (void)size;
  struct mc_roots *roots = data;
  if (!mc_module_is_runtime (module))
    return 0;
  for (int i = 0; i < module->dlpi_phnum; i++)
    {
      const ElfW (Phdr) *segment = &module->dlpi_phdr[i];
      uintptr_t start = module->dlpi_addr + segment->p_vaddr;
      if (segment->p_type == PT_LOAD && (segment->p_flags & PF_W))
        roots->runtime_data
            = (struct mc_range){ start, start + segment->p_memsz };
      else if (segment->p_type == PT_TLS && module->dlpi_tls_data)
        {
          roots->runtime_tls_size = segment->p_memsz;
          roots->runtime_tls_depth = (uintptr_t)__builtin_thread_pointer ()
                                     - (uintptr_t)module->dlpi_tls_data;
        }
    }
  return 1;
}

void
mc_roots_find_runtime (struct mc_roots *roots)
{
  dl_iterate_phdr (find_runtime, roots);
}

/* Make *HOLE the lower of itself and OTHER, among those that meet RANGE.  */
static void
choose_hole (struct mc_range *hole, struct mc_range other,
             struct mc_range range)
{
  if (other.start < other.end && other.end > range.start
      && other.start < hole->start)
    *hole = other;
}

static struct mc_range
runtime_tls (const struct mc_roots *roots, uintptr_t thread_pointer)
{
  uintptr_t start = thread_pointer - roots->runtime_tls_depth;
  return (struct mc_range){ start, start + roots->runtime_tls_size };
}

/* Scan RANGE, less the runtime's own memory.  */
static void
scan_around_runtime (const struct walk *walk, struct mc_range range)
{
  const struct mc_roots *roots = walk->roots;
  size_t count;
  const struct mc_range *reservations = mc_space_reservations (&count);
  while (range.start < range.end)
    {
      struct mc_range hole = { range.end, range.end };
      for (size_t i = 0; i < count; i++)
        choose_hole (&hole, reservations[i], range);
      choose_hole (&hole, roots->runtime_data, range);
      choose_hole (&hole,
                   runtime_tls (roots, (uintptr_t)__builtin_thread_pointer ()),
                   range);
      for (size_t i = 0; i < roots->world.count; i++)
        if (roots->world.threads[i].is_stopped)
          choose_hole (
              &hole,
              runtime_tls (roots, roots->world.threads[i].thread_pointer),
              range);
      mc_scan_unstable (walk->scan, range.start, hole.start);
      range.start = hole.end;
    }
}

/* The thread pointer of the thread that the C library made RANGE for, or 0
   if it is not such a stack.  */
static uintptr_t
find_thread_record (struct mc_range range)
{
  const struct thread_record *own = __builtin_thread_pointer ();
  if (range.end - range.start < RECORD_REACH)
    return 0;
  for (uintptr_t place = range.end - RECORD_ALIGNMENT;
       place >= range.end - RECORD_REACH; place -= RECORD_ALIGNMENT)
    {
      struct thread_record record;
      if (mc_read_safely (&record, place, sizeof record) != sizeof record)
        return 0;
      if (record.self == place && record.self_again == place
          && record.pointer_guard == own->pointer_guard)
        return place;
    }
  return 0;
}

/* The kernel knows where a record keeps its thread's id, and joining leaves
   -1 there.  */
static bool
was_joined (uintptr_t thread_pointer)
{
  uintptr_t own_id = 0;
  if (prctl (PR_GET_TID_ADDRESS, &own_id) != 0)
    return false;
  size_t offset = own_id - (uintptr_t)__builtin_thread_pointer ();
  pid_t id;
  return offset < RECORD_REACH
         && mc_read_safely (&id, thread_pointer + offset, sizeof id)
                == sizeof id
         && id == -1;
}

/* The stack pointer of the thread with THREAD_POINTER, or 0 if none runs.  */
static uintptr_t
stack_pointer_of (const struct mc_roots *roots, uintptr_t thread_pointer)
{
  if (thread_pointer == (uintptr_t)__builtin_thread_pointer ())
    return roots->frame.stack_pointer;
  for (size_t i = 0; i < roots->world.count; i++)
    {
      const struct mc_world_thread *thread = &roots->world.threads[i];
      if (thread->is_stopped && thread->thread_pointer == thread_pointer)
        return thread->stack_pointer;
    }
  return 0;
}

static uintptr_t
first_stack_pointer (const struct mc_roots *roots)
{
  if (gettid () == getpid ())
    return roots->frame.stack_pointer;
  for (size_t i = 0; i < roots->world.count; i++)
    {
      const struct mc_world_thread *thread = &roots->world.threads[i];
      if (thread->is_stopped && thread->id == getpid ())
        return thread->stack_pointer;
    }
  return 0;
}

/* Where the live part of MAPPING starts.  Only a stack has a dead part.  If
   its thread is away on another stack, there is no telling how much.  */
static uintptr_t
live_start (const struct mc_roots *roots, const struct mapping *mapping)
{
  uintptr_t stack_pointer = 0, record;
  if (strcmp (mapping->name, "[stack]") == 0)
    stack_pointer = first_stack_pointer (roots);
  else if (mapping->is_guarded
           && (record = find_thread_record (mapping->range)))
    {
      stack_pointer = stack_pointer_of (roots, record);
      /* The library keeps the stacks of ended threads for new ones.  Until
         the thread is joined, its record holds its result.  */
      if (!stack_pointer && was_joined (record))
        return mapping->range.end;
      if (!stack_pointer && roots->world.is_complete && !has_lost_threads)
        return record;
    }
  return holds (mapping->range, stack_pointer) ? stack_pointer
                                               : mapping->range.start;
}

/* LINE is "START-END PERMISSIONS OFFSET DEVICE INODE NAME".  */
static void
scan_mapping (struct walk *walk, char *line)
{
  struct mapping mapping;
  mapping.range.start = strtoul (line, &line, 16);
  mapping.range.end = strtoul (line + 1, &line, 16);
  mapping.is_guarded = mapping.range.start == walk->guard_end;
  const char *permissions = ++line;
  for (int field = 0; field < 4; field++)
    {
      line += strcspn (line, " ");
      line += strspn (line, " ");
    }
  mapping.name = line;

  bool is_readable = permissions[0] == 'r', is_file = mapping.name[0] == '/';
  if (!is_readable)
    walk->guard_end = mapping.range.end;
  /* Reading a device can have effects.  A program may have sealed its own
     anonymous memory, but hardly a file's.  */
  bool is_device = strncmp (mapping.name, "/dev/", 5) == 0
                   && strncmp (mapping.name, "/dev/zero", 9) != 0
                   && strncmp (mapping.name, "/dev/shm/", 9) != 0;
  bool is_kernel = strncmp (mapping.name, "[v", 2) == 0;
  if (!is_readable || is_device || is_kernel
      || (is_file && permissions[1] != 'w'))
    return;
  mapping.range.start = live_start (walk->roots, &mapping);
  scan_around_runtime (walk, mapping.range);
}

static bool
scan_mappings (struct walk *walk)
{
  int file = open ("/proc/thread-self/maps", O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  /* Only the start of a name matters, so long lines are cut.  */
  char text[1024], line[160];
  size_t length = 0;
  ssize_t size;
  while ((size = TEMP_FAILURE_RETRY (read (file, text, sizeof text))) > 0)
    for (ssize_t i = 0; i < size; i++)
      if (text[i] == '\n')
        {
          line[length] = '\0';
          length = 0;
          scan_mapping (walk, line);
        }
      else if (length < sizeof line - 1)
        line[length++] = text[i];
  close (file);
  return size == 0;
}

/* The stack pointer is a root too, since a coroutine runs in a heap block.  */
static void
scan_registers (const struct mc_roots *roots, struct mc_scan *scan)
{
  mc_scan_readable (scan, (uintptr_t)&roots->frame,
                    (uintptr_t)(&roots->frame + 1));
  for (size_t i = 0; i < roots->world.count; i++)
    {
      const struct mc_world_thread *thread = &roots->world.threads[i];
      if (thread->is_stopped)
        mc_scan_readable (scan, thread->registers.start,
                          thread->registers.end);
    }
}

bool
mc_roots_scan (const struct mc_roots *roots, struct mc_scan *scan)
{
  scan_registers (roots, scan);
  mc_scan_locals (scan);
  if (mc_guest)
    mc_guest->scan_roots (scan);
  return scan_mappings (&(struct walk){ roots, scan, 0 });
}
