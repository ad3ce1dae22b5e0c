/* The lives of threads, and their keys.  */

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "jump.h"
#include "waits.h"

/* Where a buffer of pthread_cleanup_push keeps the one before it.  */
#define CLEANUP_LINK offsetof (__pthread_unwind_buf_t, __pad)

struct vm_key vm_keys[PTHREAD_KEYS_MAX];
uint32_t vm_key_count;

/* ATTRIBUTES may be null.  */
static int
create (struct vm_value id, struct vm_value attributes, struct vm_value start,
        struct vm_value argument)
{
  struct vm_function *routine = vm_routine (start);
  if (!routine || !vm_check (id, sizeof (pthread_t), true)
      || (attributes.bits
          && !vm_check (attributes, sizeof (pthread_attr_t), false)))
    return EINVAL;
  pthread_attr_t defaults;
  pthread_attr_init (&defaults);
  const pthread_attr_t *given
      = attributes.bits ? (const pthread_attr_t *)attributes.bits : &defaults;
  size_t stack_size;
  int detach_state;
  pthread_attr_getstacksize (given, &stack_size);
  pthread_attr_getdetachstate (given, &detach_state);
  pthread_attr_destroy (&defaults);

  struct vm_schedule *schedule = vm_schedule_new (stack_size);
  if (!schedule)
    return EAGAIN;
  schedule->is_detached = detach_state == PTHREAD_CREATE_DETACHED;
  snprintf (schedule->name, sizeof schedule->name, "%s", routine->name);
  for (uint32_t i = 0; schedule->values && i < vm_key_count; i++)
    schedule->values[i] = (struct vm_value){ 0 };
  vm_store_word (id, sizeof (pthread_t), schedule->id);
  vm_enter_simply (schedule->thread, routine, &argument, 1,
                   VM_RETURN_AND_RETRY);

  vm_release ((uintptr_t)schedule);
  vm_acquire_for (schedule, (uintptr_t)schedule);
  return 0;
}

static struct vm_schedule *
find (struct vm_value id)
{
  return id.bits - 1 < vm_schedule_count
                 && vm_schedules[id.bits - 1].life != VM_LIFE_UNUSED
             ? &vm_schedules[id.bits - 1]
             : NULL;
}

/* Nobody can ask for the result of SCHEDULE any more.  */
static void
forget (struct vm_schedule *schedule)
{
  schedule->is_detached = true;
  if (schedule->life != VM_LIFE_ENDED)
    return;
  schedule->result = (struct vm_value){ 0 };
  if (schedule->id != VM_MAIN_THREAD)
    schedule->life = VM_LIFE_UNUSED;
}

/* The result goes to RESULT, unless that is null, as an int if IS_ISO.  */
static int
join (struct vm_value id, struct vm_value result, struct vm_patience patience,
      bool is_iso)
{
  struct vm_schedule *other = find (id);
  if (!other || other->life == VM_LIFE_LOST)
    return ESRCH;
  if (other->is_detached)
    return EINVAL;
  if (other == vm_self ())
    return EDEADLK;
  if (vm_is_alive (other))
    return vm_give_up (patience)
               ?: vm_wait_for (VM_WAIT_JOIN, vm_integer (id.bits));

  vm_acquire ((uintptr_t)other);
  if (result.bits && is_iso)
    vm_store_word (result, sizeof (int), (uint32_t)other->result.bits);
  else if (result.bits)
    vm_store_pointer (result, other->result);
  forget (other);
  return 0;
}

static int
detach (struct vm_value id)
{
  struct vm_schedule *other = find (id);
  if (!other)
    return ESRCH;
  if (other->is_detached)
    return EINVAL;
  forget (other);
  return 0;
}

static void
begin_exit (struct vm_value result)
{
  struct vm_schedule *self = vm_self ();
  if (self->life != VM_LIFE_RUNNING)
    return;
  self->life = VM_LIFE_EXITING;
  self->result = result;
}

/* Enter the next destructor that is due.  False if there is none.  */
static bool
destroy_value (struct vm_schedule *self)
{
  while (self->values
         && self->destroyed < PTHREAD_DESTRUCTOR_ITERATIONS * PTHREAD_KEYS_MAX)
    {
      uint32_t key = self->destroyed % PTHREAD_KEYS_MAX;
      if (key >= vm_key_count)
        {
          self->destroyed += PTHREAD_KEYS_MAX - key;
          continue;
        }
      self->destroyed++;
      struct vm_value value = self->values[key];
      self->values[key] = (struct vm_value){ 0 };
      if (value.bits && vm_keys[key].destructor)
        {
          vm_enter_simply (self->thread, vm_keys[key].destructor, &value, 1,
                           VM_RETURN_AND_RETRY);
          return true;
        }
    }
  return false;
}

void
vm_thread_finished (void)
{
  /* The routine may be declared to give an int, or nothing.  */
  begin_exit (vm_pointer (vm_current->result[0].bits));
  if (!destroy_value (vm_self ()))
    vm_schedule_end ();
}

static void
pop_cleanup (struct vm_value buffer)
{
  vm_self ()->cleanup = vm_load_pointer (vm_offset (buffer, CLEANUP_LINK));
}

static int
push_cleanup (struct vm_value buffer)
{
  struct vm_value previous = vm_self ()->cleanup;
  vm_store_pointer (vm_offset (buffer, CLEANUP_LINK),
                    previous.bits ? previous : vm_pointer (0));
  vm_self ()->cleanup = buffer;
  return 0;
}

/* The code of pthread_cleanup_push calls its routine when its setjmp returns
   again, and then comes back here.  */
static enum vm_outcome
do___pthread_unwind_next (struct vm_call *call)
{
  (void)call;
  struct vm_value buffer = vm_self ()->cleanup;
  if (buffer.bits)
    {
      pop_cleanup (buffer);
      return vm_long_jump (buffer, 1);
    }
  vm_unwind (vm_current, NULL);
  return VM_MOVED;
}

static enum vm_outcome
do_pthread_exit (struct vm_call *call)
{
  begin_exit (VM_ARG (0));
  return do___pthread_unwind_next (call);
}

static enum vm_outcome
do_thrd_exit (struct vm_call *call)
{
  begin_exit (vm_integer (VM_ARG (0).bits));
  return do___pthread_unwind_next (call);
}

static int
set_name (struct vm_value id, struct vm_value text)
{
  struct vm_schedule *schedule = find (id);
  if (!schedule)
    return ESRCH;
  char name[sizeof schedule->name];
  for (size_t i = 0; i < sizeof name; i++)
    if (!(name[i] = (char)vm_load_word (vm_offset (text, (int64_t)i), 1)))
      {
        memcpy (schedule->name, name, i + 1);
        return 0;
      }
  return ERANGE;
}

static int
get_name (struct vm_value id, struct vm_value text, size_t size)
{
  const struct vm_schedule *schedule = find (id);
  if (!schedule)
    return ESRCH;
  if (size < sizeof schedule->name)
    return ERANGE;
  vm_write (text, schedule->name, strlen (schedule->name) + 1);
  return 0;
}

/* Keys.  */

static int
create_key (struct vm_value result, struct vm_value destructor)
{
  uint32_t key = 0;
  while (key < vm_key_count && vm_keys[key].is_used)
    key++;
  if (key == PTHREAD_KEYS_MAX)
    return EAGAIN;
  if (key == vm_key_count)
    vm_key_count++;
  vm_keys[key]
      = (struct vm_key){ true,
                         destructor.bits ? vm_routine (destructor) : NULL };
  vm_store_word (result, sizeof (pthread_key_t), key);
  return 0;
}

static bool
is_key (struct vm_value key)
{
  return key.bits < vm_key_count && vm_keys[key.bits].is_used;
}

static int
delete_key (struct vm_value key)
{
  if (!is_key (key))
    return EINVAL;
  vm_keys[key.bits] = (struct vm_key){ 0 };
  VM_FOR_EACH_SCHEDULE (schedule)
    if (schedule->values)
      schedule->values[key.bits] = (struct vm_value){ 0 };
  return 0;
}

static int
set_value (struct vm_value key, struct vm_value value)
{
  struct vm_schedule *self = vm_self ();
  if (!is_key (key))
    return EINVAL;
  if (!self->values)
    self->values = vm_allocate (PTHREAD_KEYS_MAX, sizeof *self->values);
  self->values[key.bits] = value;
  return 0;
}

static enum vm_outcome
do_pthread_getspecific (struct vm_call *call)
{
  const struct vm_value *values = vm_self ()->values;
  struct vm_value key = VM_ARG (0);
  call->result[0] = values && is_key (key) && values[key.bits].bits
                        ? values[key.bits]
                        : vm_pointer (0);
  return VM_DONE;
}

void
vm_visit_thread_values (void (*visit) (const struct vm_value *pointer,
                                       void *data),
                        void *data)
{
  VM_FOR_EACH_SCHEDULE (schedule)
    if (schedule->life != VM_LIFE_UNUSED)
      {
        visit (&schedule->result, data);
        visit (&schedule->wait.object, data);
        for (uint32_t i = 0; schedule->values && i < vm_key_count; i++)
          visit (&schedule->values[i], data);
      }
}

VM_DEFINE (pthread_create, vm_answer,
           create (VM_ARG (0), VM_ARG (1), VM_ARG (2), VM_ARG (3)))
VM_DEFINE (thrd_create, vm_answer_iso,
           create (VM_ARG (0), vm_integer (0), VM_ARG (1), VM_ARG (2)))
VM_DEFINE (pthread_join, vm_answer,
           join (VM_ARG (0), VM_ARG (1), VM_FOREVER, false))
VM_DEFINE (pthread_tryjoin_np, vm_answer,
           join (VM_ARG (0), VM_ARG (1), VM_NOT_AT_ALL, false))
VM_DEFINE (pthread_timedjoin_np, vm_answer,
           join (VM_ARG (0), VM_ARG (1), VM_UNTIL (2), false))
VM_DEFINE (pthread_clockjoin_np, vm_answer,
           join (VM_ARG (0), VM_ARG (1), VM_UNTIL_BY (2, 3), false))
VM_DEFINE (thrd_join, vm_answer_iso,
           join (VM_ARG (0), VM_ARG (1), VM_FOREVER, true))
VM_DEFINE (pthread_detach, vm_answer, detach (VM_ARG (0)))
VM_DEFINE (thrd_detach, vm_answer_iso, detach (VM_ARG (0)))
VM_DEFINE (pthread_self, vm_answer, (int)vm_self ()->id)
VM_DEFINE (pthread_equal, vm_answer, VM_ARG (0).bits == VM_ARG (1).bits)
VM_DEFINE (pthread_setname_np, vm_answer, set_name (VM_ARG (0), VM_ARG (1)))
VM_DEFINE (pthread_getname_np, vm_answer,
           get_name (VM_ARG (0), VM_ARG (1), VM_ARG (2).bits))
VM_DEFINE (__pthread_register_cancel, vm_answer, push_cleanup (VM_ARG (0)))
VM_DEFINE (__pthread_unregister_cancel, vm_answer,
           (pop_cleanup (VM_ARG (0)), 0))
VM_DEFINE (pthread_key_create, vm_answer, create_key (VM_ARG (0), VM_ARG (1)))
VM_DEFINE (tss_create, vm_answer_iso, create_key (VM_ARG (0), VM_ARG (1)))
VM_DEFINE (pthread_key_delete, vm_answer, delete_key (VM_ARG (0)))
VM_DEFINE (pthread_setspecific, vm_answer, set_value (VM_ARG (0), VM_ARG (1)))
VM_DEFINE (tss_set, vm_answer_iso, set_value (VM_ARG (0), VM_ARG (1)))

const struct vm_intrinsic_entry vm_thread_intrinsics[]
    = { VM_ENTRY (pthread_create),
        VM_ENTRY (thrd_create),
        VM_ENTRY (pthread_join),
        VM_ENTRY (pthread_tryjoin_np),
        VM_ENTRY (pthread_timedjoin_np),
        VM_ENTRY (pthread_clockjoin_np),
        VM_ENTRY (thrd_join),
        VM_ENTRY (pthread_detach),
        VM_ENTRY (thrd_detach),
        VM_ENTRY (pthread_exit),
        VM_ENTRY (thrd_exit),
        VM_ENTRY (pthread_self),
        { "thrd_current", do_pthread_self },
        VM_ENTRY (pthread_equal),
        { "thrd_equal", do_pthread_equal },
        VM_ENTRY (pthread_setname_np),
        VM_ENTRY (pthread_getname_np),
        VM_ENTRY (__pthread_register_cancel),
        { "__pthread_register_cancel_defer", do___pthread_register_cancel },
        VM_ENTRY (__pthread_unregister_cancel),
        { "__pthread_unregister_cancel_restore",
          do___pthread_unregister_cancel },
        VM_ENTRY (__pthread_unwind_next),
        VM_ENTRY (pthread_key_create),
        VM_ENTRY (tss_create),
        VM_ENTRY (pthread_key_delete),
        { "tss_delete", do_pthread_key_delete },
        VM_ENTRY (pthread_setspecific),
        VM_ENTRY (tss_set),
        VM_ENTRY (pthread_getspecific),
        { "tss_get", do_pthread_getspecific },
        /* The C library would take our ids and locks for its own.  */
        { "pthread_cancel", vm_refuse },
        { "pthread_getaffinity_np", vm_refuse },
        { "pthread_getattr_np", vm_refuse },
        { "pthread_getcpuclockid", vm_refuse },
        { "pthread_getschedparam", vm_refuse },
        { "pthread_kill", vm_refuse },
        { "pthread_mutex_consistent", vm_refuse },
        { "pthread_mutex_getprioceiling", vm_refuse },
        { "pthread_mutex_setprioceiling", vm_refuse },
        { "pthread_setaffinity_np", vm_refuse },
        { "pthread_setschedparam", vm_refuse },
        { "pthread_setschedprio", vm_refuse },
        { "pthread_sigqueue", vm_refuse },
        { NULL, NULL } };
