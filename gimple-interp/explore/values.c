/* Choices, assumptions, and calls that end a path.  */

#include "values.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "choices.h"
#include "counterexample.h"
#include "request.h"
#include "vm/host.h"
#include "vm/table.h"

#define NONDET_PREFIX "__VERIFIER_nondet_"
#define MAX_ENUMERATED_BITS 16
#define MAX_CONSTANTS 256
/* Each constant with its neighbors, and the boundaries.  */
#define MAX_SAMPLES (3 * MAX_CONSTANTS + 32)

/* The values of a type that are tried.  */
struct domain
{
  const char *name;
  enum ir_kind kind;
  unsigned bits;
  /* 0 until the first choice.  */
  uint32_t count;
  /* Null if all are tried.  */
  uint64_t *samples;
};

#define KIND_OF(type) \
  (MC_IS_REAL (type) \
       ? IR_FLOAT \
       : _Generic((type)0, void * : IR_POINTER, char * : IR_POINTER, \
                  char : IR_SIGNED, signed char : IR_SIGNED, \
                  short : IR_SIGNED, int : IR_SIGNED, long : IR_SIGNED, \
                  long long : IR_SIGNED, __int128 : IR_SIGNED, \
                  default : IR_UNSIGNED))

static const struct domain known_domains[] = {
#define MC_NONDET(suffix, type) \
  { .name = NONDET_PREFIX #suffix, \
    .kind = KIND_OF (type), \
    .bits = _Generic((type)0, bool : 1, default : 8 * sizeof (type)) },
#include "nondet.def"
  { .name = NULL },
};

/* The program has reach_error, so abort is how it leaves a path.  */
static bool follows_sv_comp;

static double
real_of (uint64_t bits)
{
  double real;
  memcpy (&real, &bits, sizeof real);
  return real;
}

static void
add_bits (struct domain *domain, uint64_t bits)
{
  for (uint32_t i = 0; i < domain->count; i++)
    if (domain->samples[i] == bits)
      return;
  if (domain->count < MAX_SAMPLES)
    domain->samples[domain->count++] = bits;
}

static void
add_real (struct domain *domain, double real)
{
  uint64_t bits;
  if (domain->bits == 32)
    real = (float)real;
  memcpy (&bits, &real, sizeof bits);
  add_bits (domain, bits);
}

static void
add_integer (struct domain *domain, uint64_t integer)
{
  add_bits (domain, domain->bits < 64 ? vm_extend (integer, domain->bits,
                                                   domain->kind == IR_SIGNED)
                                      : integer);
}

static void
add_integers_around (struct domain *domain, uint64_t integer)
{
  add_integer (domain, integer);
  add_integer (domain, integer + 1);
  add_integer (domain, integer - 1);
}

static void
add_reals_around (struct domain *domain, double real)
{
  add_real (domain, real);
  for (int sign = 1; sign >= -1; sign -= 2)
    add_real (domain, domain->bits == 32
                          ? nextafterf ((float)real, (float)sign * INFINITY)
                          : nextafter (real, sign * HUGE_VAL));
}

static void
add_constant (struct domain *domain, const uint8_t *bytes, size_t size,
              enum ir_kind kind)
{
  union
  {
    uint64_t integer;
    float single;
    double real;
    long double extended;
  } value = { 0 };
  if (!size || size > sizeof value
      || (kind == IR_FLOAT) != (domain->kind == IR_FLOAT))
    return;
  memcpy (&value, bytes, size);
  if (kind == IR_FLOAT)
    add_reals_around (domain, size == sizeof value.single ? value.single
                              : size == sizeof value.real
                                  ? value.real
                                  : (double)value.extended);
  else if (kind == IR_SIGNED || kind == IR_UNSIGNED)
    add_integers_around (domain,
                         vm_extend (value.integer, size < 8 ? 8 * size : 64,
                                    kind == IR_SIGNED));
}

/* Those of the code, and the first values of variables of the domain's size.
 */
static void
add_constants (struct domain *domain, const struct ir_unit *unit)
{
  for (ir_index i = 0; i < unit->constants.count; i++)
    {
      const struct ir_constant *constant = &unit->constants.items[i];
      const struct ir_type *type = &unit->types.items[constant->type];
      if (type->shape == IR_SCALAR
          && constant->address.kind == IR_ADDRESS_NONE)
        add_constant (domain, unit->data.items + constant->data, type->size,
                      type->kind);
    }
  for (ir_index i = 0; i < unit->globals.count; i++)
    {
      const struct ir_global *global = &unit->globals.items[i];
      const struct ir_variable *variable
          = &unit->variables.items[global->variable];
      uint8_t bytes[sizeof (long double)] = { 0 };
      if (variable->size != domain->bits / 8 || variable->name == IR_NONE)
        continue;
      memcpy (bytes, unit->data.items + global->data, global->data_size);
      add_constant (domain, bytes, variable->size, domain->kind);
    }
}

static void
add_boundaries (struct domain *domain)
{
  if (domain->kind != IR_FLOAT)
    {
      unsigned bits = domain->bits < 64 ? domain->bits : 64;
      add_integers_around (domain, 0);
      add_integers_around (domain, 2);
      add_integers_around (domain, -2);
      add_integers_around (domain, UINT64_C (1) << (bits - 1));
      return;
    }
  double greatest = domain->bits == 32 ? FLT_MAX : DBL_MAX;
  add_reals_around (domain, 0);
  for (int sign = 1; sign >= -1; sign -= 2)
    {
      add_real (domain, sign * 0.0);
      add_real (domain, sign * 0.5);
      add_real (domain, sign);
      add_real (domain, sign * greatest);
      add_real (domain, sign * HUGE_VAL);
    }
  add_real (domain, NAN);
}

/* By the name if that is known, since the call may have no prototype.  */
static struct domain *
make_domain (const struct vm_call *call)
{
  const struct ir_type *type = call->types + call->signature->result;
  const struct domain *known = known_domains;
  while (known->name && strcmp (known->name, call->function->name) != 0)
    known++;
  if (type->kind == IR_AGGREGATE || type->shape != IR_SCALAR
      || type->kind == IR_VOID || (!known->name && vm_is_wide (type)))
    vm_unsupported ("a choice of the type that '%s' gives",
                    call->function->name);
  struct domain *domain = vm_allocate (1, sizeof *domain);
  *domain = known->name ? *known
                        : (struct domain){ .name = call->function->name,
                                           .kind = type->kind,
                                           .bits = type->bits };
  if (domain->kind == IR_POINTER)
    domain->count = 1;
  else if (domain->kind != IR_FLOAT && domain->bits <= MAX_ENUMERATED_BITS)
    domain->count = 1U << domain->bits;
  else
    {
      domain->samples = vm_allocate (MAX_SAMPLES, sizeof *domain->samples);
      add_boundaries (domain);
      for (size_t i = 0; i < vm_program.units.count; i++)
        add_constants (domain, vm_program.units.items[i]->ir);
    }
  return domain;
}

static const struct domain *
domain_of (const struct vm_call *call)
{
  static struct vm_table domains;
  uintptr_t key = (uintptr_t)call->function;
  return vm_table_get (&domains, key)
             ?: vm_table_put (&domains, key, make_domain (call));
}

static void
give_real (struct vm_call *call, double real)
{
  size_t size = call->types[call->signature->result].size;
  union
  {
    uint64_t words[2];
    float single;
    double real;
    long double extended;
  } value = { 0 };
  if (size == sizeof value.single)
    value.single = (float)real;
  else if (size == sizeof value.real)
    value.real = real;
  else
    value.extended = real;
  call->result[0].bits = value.words[0];
  call->result[1].bits = (uint16_t)value.words[1];
}

static enum vm_outcome
choose_any (struct vm_call *call)
{
  int saved_errno = errno;
  const struct domain *domain = domain_of (call);
  errno = saved_errno;
  if (domain->kind == IR_POINTER)
    {
      explore_note_partial ("a pointer that may be any was only null");
      return VM_DONE;
    }
  if (domain->samples)
    explore_note_partial ("of a type with over 16 bits, only boundary values "
                          "and the program's constants were tried");
  uint64_t value = explore_branch (&(struct explore_point){
      MC_STEP_CHOICE, .count = domain->count, .values = domain->samples });

  bool is_signed = domain->kind == IR_SIGNED;
  if (!domain->samples)
    value = vm_extend (value, domain->bits, is_signed);
  call->result[0].bits = value;
  call->result[1].bits = (int64_t)value < 0 ? UINT64_MAX : 0;
  if (domain->kind == IR_FLOAT)
    give_real (call, real_of (value));

  if (explore_steps_are_recorded && domain->kind == IR_FLOAT)
    explore_step_describe ("%s gives %.17g", domain->name, real_of (value));
  else if (explore_steps_are_recorded)
    explore_step_describe (is_signed || domain->bits > 64 ? "%s gives %ld"
                                                          : "%s gives %lu",
                           domain->name, value);
  return VM_DONE;
}

static enum vm_outcome
choose (struct vm_call *call)
{
  int count = (int)vm_argument (call, 0).bits;
  if (count <= 0)
    explore_end_path ();
  if (count == 1)
    return VM_DONE;
  call->result->bits = explore_branch (
      &(struct explore_point){ MC_STEP_CHOICE, .count = count });
  if (explore_steps_are_recorded)
    explore_step_describe ("memcheck_choose gives %lu", call->result->bits);
  return VM_DONE;
}

static bool
choose_allocation (void)
{
  return explore_branch (
      &(struct explore_point){ MC_STEP_ALLOCATION, .count = 2 });
}

static enum vm_outcome
assume (struct vm_call *call)
{
  if (!vm_argument (call, 0).bits)
    explore_end_path ();
  return VM_DONE;
}

static enum vm_outcome
leave (struct vm_call *call)
{
  (void)call;
  explore_end_path ();
}

static enum vm_outcome
fail (struct vm_call *call)
{
  vm_report (MC_ASSERTION, "%s is called", call->function->name);
  explore_end_path ();
}

/* To give up for lack of memory is to handle the failure.  */
static enum vm_outcome
do_abort (struct vm_call *call)
{
  return follows_sv_comp
                 || (explore_request.malloc_may_fail && errno == ENOMEM)
             ? leave (call)
             : fail (call);
}

void
explore_values_start (void)
{
  mc_allocation_chooser
      = explore_request.malloc_may_fail ? choose_allocation : NULL;
}

void
explore_values_adapt (struct vm_function *function)
{
  static const struct
  {
    const char *name;
    vm_intrinsic *intrinsic;
    /* Programs define it for the sake of other tools.  */
    bool hides_body;
  } entries[] = {
    { "memcheck_choose", choose, false },
    { "memcheck_assume", assume, false },
    { "__VERIFIER_assume", assume, true },
    { "reach_error", fail, true },
    { "__VERIFIER_error", fail, true },
    { "abort", do_abort, false },
    { "__builtin_trap", fail, false },
    { "_exit", leave, false },
    { "_Exit", leave, false },
  };
  follows_sv_comp |= strcmp (function->name, "reach_error") == 0;
  if (!function->body
      && strncmp (function->name, NONDET_PREFIX, strlen (NONDET_PREFIX)) == 0)
    function->intrinsic = choose_any;
  for (size_t i = 0; i < sizeof entries / sizeof *entries; i++)
    if (strcmp (function->name, entries[i].name) == 0
        && (!function->body || entries[i].hides_body))
      {
        function->body = NULL;
        function->intrinsic = entries[i].intrinsic;
      }
}
