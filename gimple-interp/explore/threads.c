/* The images of threads and of the process.  */

#include "threads.h"

#include <errno.h>
#include <limits.h>

#include "footprints.h"
#include "frames.h"
#include "vm/contexts.h"
#include "vm/exit.h"
#include "vm/host.h"
#include "vm/nest.h"
#include "vm/schedule.h"

#define THREAD_RANK (EXPLORE_FIRST_FRAME - 1)

/* Each with its word and its note.  */
enum place
{
  /* The number of frames, and the struct vm_thread.  */
  THREAD,
  /* LIFE, IS_DETACHED and errno, and the size of the stack.  */
  LIFE,
  /* vm_nest_id.  */
  NEST,
  /* The kind, the flags and the mask.  */
  WAIT,
  WAIT_RANK,
  WAIT_PROGRESS,
  /* How far ahead it is, and the deadline.  */
  DEADLINE,
  /* Nothing, and the real deadline.  */
  REAL_DEADLINE,
  /* STREAMS_LOCKED and DESTROYED.  */
  COUNTS,
  /* The bits and the area of each.  */
  WAIT_OBJECT,
  RESULT,
  CLEANUP,
  /* Its halves.  */
  NAME,
  KEYS = NAME + 2,
  THREAD_LOCALS = KEYS + PTHREAD_KEYS_MAX
};

/* For each schedule that has been imaged.  */
struct track
{
  struct explore_image *image;
  struct explore_stack stack;
  /* Of the thread that the schedule had when a restore began.  */
  struct vm_nest *nest;
};

static struct track *tracks;
static uint32_t track_count;
static struct explore_image *process_image;

static inline void
put_value (struct explore_pen *pen, uint64_t place, struct vm_value value)
{
  if (value.bits)
    explore_put (pen, place, value.bits, (uintptr_t)value.area);
}

static inline struct vm_value
value_of (const struct explore_entry *entry)
{
  return (struct vm_value){ entry->word, 0, (struct mc_chunk *)entry->note };
}

static void
put_wait (struct explore_pen *pen, const struct vm_wait *wait)
{
  explore_put (pen, WAIT,
               (uint64_t)wait->mask << 32 | wait->is_woken << 8
                   | wait->is_interrupted << 9 | wait->may_succeed << 10
                   | wait->kind,
               0);
  explore_put (pen, WAIT_RANK, wait->rank, 0);
  explore_put (pen, WAIT_PROGRESS, wait->progress, 0);
  if (wait->deadline)
    explore_put (pen, DEADLINE, 2 * (wait->deadline - vm_now) + 1,
                 wait->deadline);
  explore_put (pen, REAL_DEADLINE, 0, wait->real_deadline);
}

static void
put_thread (struct explore_pen *pen, const struct vm_schedule *schedule,
            size_t depth)
{
  const struct vm_thread *thread = schedule->thread;
  uint32_t error = thread == vm_current ? errno : schedule->saved_errno;
  explore_put (pen, THREAD, depth, (uintptr_t)thread);
  explore_put (pen, LIFE,
               (uint64_t)error << 32 | schedule->is_detached << 8
                   | schedule->life,
               schedule->stack_size);
  if (vm_is_alive (schedule))
    explore_put (pen, NEST, vm_nest_id (thread->nest), 0);
  put_wait (pen, &schedule->wait);
  explore_put (pen, COUNTS,
               (uint64_t)schedule->streams_locked << 32 | schedule->destroyed,
               0);
  put_value (pen, WAIT_OBJECT, schedule->wait.object);
  put_value (pen, RESULT, schedule->result);
  put_value (pen, CLEANUP, schedule->cleanup);

  uint64_t name[KEYS - NAME];
  memcpy (name, schedule->name, sizeof name);
  for (size_t i = 0; i < KEYS - NAME; i++)
    explore_put (pen, NAME + i, name[i], 0);
  for (uint32_t i = 0; schedule->values && i < vm_key_count; i++)
    put_value (pen, KEYS + i, schedule->values[i]);
  for (uint32_t i = 0;
       thread && thread->thread_locals && i < vm_program.thread_local_count;
       i++)
    if (thread->thread_locals[i])
      explore_put (pen, THREAD_LOCALS + i, thread->thread_locals[i]->start,
                   (uintptr_t)thread->thread_locals[i]);
}

static inline void
restore_entry (struct vm_schedule *schedule, const struct explore_entry *entry)
{
  struct vm_wait *wait = &schedule->wait;
  uint64_t word = entry->word;
  switch (entry->place)
    {
    case THREAD:
    case NEST:
      break;
    case LIFE:
      schedule->life = (uint8_t)word;
      schedule->is_detached = word >> 8 & 1;
      schedule->saved_errno = (int)(word >> 32);
      schedule->stack_size = entry->note;
      break;
    case WAIT:
      wait->kind = (uint8_t)word;
      wait->is_woken = word >> 8 & 1;
      wait->is_interrupted = word >> 9 & 1;
      wait->may_succeed = word >> 10 & 1;
      wait->mask = word >> 32;
      break;
    case WAIT_RANK:
      wait->rank = word;
      break;
    case WAIT_PROGRESS:
      wait->progress = word;
      break;
    case DEADLINE:
      wait->deadline = (int64_t)entry->note;
      break;
    case REAL_DEADLINE:
      wait->real_deadline = (int64_t)entry->note;
      break;
    case COUNTS:
      schedule->streams_locked = word >> 32;
      schedule->destroyed = (uint32_t)word;
      break;
    case WAIT_OBJECT:
      wait->object = value_of (entry);
      break;
    case RESULT:
      schedule->result = value_of (entry);
      break;
    case CLEANUP:
      schedule->cleanup = value_of (entry);
      break;
    case NAME ... KEYS - 1:
      memcpy (schedule->name + (entry->place - NAME) * sizeof word, &word,
              sizeof word);
      break;
    case KEYS ... THREAD_LOCALS - 1:
      schedule->values[entry->place - KEYS] = value_of (entry);
      break;
    default:
      schedule->thread->thread_locals[entry->place - THREAD_LOCALS]
          = (struct mc_chunk *)entry->note;
    }
}

/* For one of the first places.  */
static inline struct explore_entry
entry_at (const struct explore_image *image, enum place place)
{
  EXPLORE_FOR_EACH_ENTRY (entry, image)
    if (entry->place == place)
      return *entry;
    else if (entry->place > place)
      break;
  return (struct explore_entry){ 0 };
}

static void
restore_thread (struct vm_schedule *schedule, struct track *track)
{
  struct explore_entry first = entry_at (track->image, THREAD);
  struct vm_thread *thread = (struct vm_thread *)first.note;
  if (thread && thread != schedule->thread)
    vm_thread_revive (thread, schedule);
  if (thread && thread->thread_locals)
    memset (thread->thread_locals, 0,
            vm_program.thread_local_count * sizeof (void *));
  if (schedule->values)
    memset (schedule->values, 0, vm_key_count * sizeof *schedule->values);

  static const struct vm_schedule blank;
  struct vm_value *values = schedule->values;
  *schedule = blank;
  schedule->id = track->stack.owner;
  schedule->thread = thread;
  schedule->values = values;
  EXPLORE_FOR_EACH_ENTRY (entry, track->image)
    restore_entry (schedule, entry);
  explore_stack_restore (&track->stack, thread, first.word);
}

/* The keys, and then the exit handlers.  Most programs have neither.  */
#define HANDLERS PTHREAD_KEYS_MAX

static void
put_handler_word (void *data, uint64_t word)
{
  struct explore_pen *pen = data;
  explore_put (pen, HANDLERS + pen->count, word, true);
}

static uint64_t
take_handler_word (void *data)
{
  return (*(const struct explore_entry **)data)++->word;
}

static void
save_process (void)
{
  struct explore_pen pen = explore_open (process_image);
  for (uint32_t i = 0; i < vm_key_count; i++)
    if (vm_keys[i].is_used)
      explore_put (&pen, i, (uintptr_t)vm_keys[i].destructor + 1, 0);
  vm_exit_save (put_handler_word, &pen);
  explore_close (&pen);
}

static void
restore_process (void)
{
  const struct explore_entry *entry = process_image->entries.items;
  const struct explore_entry *end = entry + process_image->entries.count;
  for (uint32_t i = 0; i < vm_key_count; i++)
    vm_keys[i] = (struct vm_key){ 0 };
  for (; entry != end && entry->place < HANDLERS; entry++)
    vm_keys[entry->place]
        = (struct vm_key){ true, (struct vm_function *)(entry->word - 1) };
  vm_exit_restore (take_handler_word, &entry, end - entry);
}

static inline void
add_tracks (void)
{
  if (!tracks)
    {
      tracks = vm_allocate (VM_MAX_THREADS, sizeof *tracks);
      process_image = explore_image_new (0, THREAD_RANK, NULL);
    }
  for (; track_count < vm_schedule_count; track_count++)
    {
      struct track *track = &tracks[track_count];
      track->stack.owner = vm_schedules[track_count].id;
      track->image = explore_image_new (track->stack.owner, THREAD_RANK, NULL);
    }
}

struct explore_turn
explore_threads_save (void)
{
  add_tracks ();
  for (uint32_t i = 0; i < track_count; i++)
    {
      const struct vm_schedule *schedule = &vm_schedules[i];
      struct track *track = &tracks[i];
      explore_stack_save (&track->stack, schedule->thread);
      struct explore_pen pen = explore_open (track->image);
      if (schedule->life != VM_LIFE_UNUSED)
        put_thread (&pen, schedule, track->stack.images.count);
      explore_close (&pen);
    }
  save_process ();
  if (vm_scheduler)
    explore_footprints_save ();
  return (struct explore_turn){ vm_now, vm_fuel, vm_self ()->id };
}

void
explore_threads_leave (void)
{
  add_tracks ();
  for (uint32_t i = 0; i < track_count; i++)
    {
      const struct vm_thread *thread = vm_schedules[i].thread;
      explore_stack_leave (&tracks[i].stack, thread);
      tracks[i].nest = thread ? thread->nest : NULL;
    }
}

/* Make the machine's stack of SCHEDULE fit its restored frames.  Gives the
   nest that it must still go back to, or null.  */
static struct vm_nest *
restore_nest (const struct vm_schedule *schedule, const struct track *track,
              bool is_running)
{
  uint64_t id = entry_at (track->image, NEST).word;
  struct vm_nest *nest = vm_nest_find (track->nest, id);
  schedule->thread->nest = nest;
  if (nest && nest == track->nest)
    return NULL;
  if (nest && is_running)
    return nest;
  if ((id || is_running) && explore_settings.cannot_restore)
    explore_settings.cannot_restore ();
  if (id || is_running)
    vm_unsupported ("going back to a state across a call from a library");
  schedule->thread->nest = NULL;
  vm_context_prepare (schedule->id);
  return NULL;
}

void
explore_threads_restore (struct explore_turn turn)
{
  const struct vm_schedule *self = vm_self ();
  /* A thread may be spare in one state, and another schedule's in the other.
   */
  for (uint32_t i = 0; i < track_count; i++)
    {
      struct vm_thread *thread = vm_schedules[i].thread;
      if (thread
          && (uintptr_t)thread != entry_at (tracks[i].image, THREAD).note)
        {
          vm_thread_retire (thread);
          vm_schedules[i].thread = NULL;
        }
    }

  struct vm_nest *outer = NULL;
  vm_alive_count = 0;
  for (uint32_t i = 0; i < track_count; i++)
    {
      struct vm_schedule *schedule = &vm_schedules[i];
      restore_thread (schedule, &tracks[i]);
      if (!vm_is_alive (schedule))
        continue;
      vm_alive_count++;
      outer = restore_nest (schedule, &tracks[i], schedule == self) ?: outer;
    }
  restore_process ();
  if (vm_scheduler)
    explore_footprints_restore ();

  vm_now = turn.now;
  vm_fuel = turn.fuel;
  vm_current = vm_schedules[turn.thread - 1].thread;
  if (vm_self () != self)
    vm_context_resume (turn.thread);
  errno = vm_self ()->saved_errno;
  if (outer)
    vm_nest_restart (outer);
}
