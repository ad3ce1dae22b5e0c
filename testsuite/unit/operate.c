/* The interpreter's operations, against the host's own arithmetic.  A bit that
   is called set must not change when unset bits do.  */

#include <math.h>
#include <stdarg.h>

#include "checked-code.h"
#include "vm/host.h"
#include "vm/operate/real.h"

enum
{
  ROUNDS = 2000,
  MAX_SIZE = 32
};

/* The rest of the interpreter.  */

struct vm_settings vm_settings;
struct mc_chunk vm_no_area;
static struct mc_chunk area_by_address;
static char reported[MC_MAX_TEXT];

struct vm_value
vm_pointer (uintptr_t address)
{
  return (struct vm_value){ address, 0, &area_by_address };
}

void
vm_report (enum mc_kind kind, const char *format, ...)
{
  EXPECT (kind == MC_ARITHMETIC);
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (reported, sizeof reported, format, arguments);
  va_end (arguments);
}

void
vm_unsupported (const char *format, ...)
{
  fputs (format, stderr);
  abort ();
}

/* Values.  */

struct value
{
  struct ir_type type;
  struct vm_value slots[MAX_SIZE / 8];
};

static struct ir_type
type_of (enum ir_kind kind, unsigned bits, enum ir_shape shape, unsigned lanes)
{
  unsigned size = 1;
  while (size * 8 < bits)
    size *= 2;
  return (struct ir_type){ .kind = kind,
                           .shape = shape,
                           .bits = bits,
                           .lanes = lanes,
                           .size = size * lanes };
}

#define IS_FLOAT(x) \
  (__builtin_classify_type (x) == __builtin_classify_type (.5))
#define TYPE_LIKE(x, shape, lanes) \
  type_of (IS_FLOAT (x)                  ? IR_FLOAT \
           : (__typeof__ (x))-1 > (int)0 ? IR_UNSIGNED \
                                         : IR_SIGNED, \
           _Generic(x, long double : 80, default \
                    : sizeof (x) * 8), \
           shape, lanes)
#define SCALAR(x) value_at (TYPE_LIKE (x, IR_SCALAR, 1), &(x))
#define COMPLEX(x) value_at (TYPE_LIKE (__real__ x, IR_COMPLEX, 2), &(x))
#define VECTOR(x) \
  value_at (TYPE_LIKE (x[0], IR_VECTOR, sizeof x / sizeof x[0]), &(x))

static struct vm_lane
lane_of (const struct value *value, size_t i)
{
  return vm_get_lane ((struct vm_operand){ &value->type, value->slots }, i);
}

static struct value
value_at (struct ir_type type, const void *bytes)
{
  uint64_t words[MAX_SIZE / 8] = { 0 };
  struct value value = { .type = type };
  memcpy (words, bytes, type.size);
  for (size_t i = 0; i < MAX_SIZE / 8; i++)
    value.slots[i] = vm_integer (words[i]);
  for (size_t i = 0; i < type.lanes; i++)
    vm_put_lane (value.slots, &type, i, lane_of (&value, i));
  return value;
}

/* The result replaces the first operand, as it can in a frame.  */
static struct value
operate (enum ir_opcode opcode, int64_t number, struct ir_type type,
         unsigned count, const struct value *values)
{
  struct ir_instruction instruction
      = { .opcode = opcode, .operand_count = count, .number = number };
  struct value result = values[0];
  struct vm_operand operands[3];
  for (unsigned i = 0; i < count; i++)
    operands[i] = (struct vm_operand){ &values[i].type,
                                       i ? values[i].slots : result.slots };
  result.type = type;
  reported[0] = 0;
  vm_operate (&instruction, &type, result.slots, operands);
  return result;
}

#define OPERATE(opcode, number, type, ...) \
  operate (IR_OP_##opcode, number, type, \
           sizeof ((struct value[]){ __VA_ARGS__ }) / sizeof (struct value), \
           (struct value[]){ __VA_ARGS__ })

static bool
is_nan (const struct value *value, size_t i)
{
  struct vm_lane lane = lane_of (value, i);
  return value->type.kind == IR_FLOAT
         && vm_real_compare (IR_UNORDERED, &value->type, lane, lane).bits;
}

static bool
same (struct value a, struct value b)
{
  for (size_t i = 0; i < a.type.lanes; i++)
    if (lane_of (&a, i).unset
        || (lane_of (&a, i).bits != lane_of (&b, i).bits
            && !(is_nan (&a, i) && is_nan (&b, i))))
      return false;
  return vm_is_wide (&a.type) || a.slots->bits == b.slots->bits;
}

/* FORM is SCALAR, COMPLEX or VECTOR.  */
#define CHECK(form, host_type, expression, opcode, number, ...) \
  ({ \
    host_type want = expression; \
    expect_at (same (OPERATE (opcode, number, form (want).type, __VA_ARGS__), \
                     form (want)), \
               #host_type ": " #expression, __FILE__, __LINE__); \
  })

static vm_uint128
pick_bits (void)
{
  vm_uint128 bits = 0;
  for (int i = 0; i < 8; i++)
    bits = bits << 16 | pick (1 << 16);
  if (pick (3) == 0)
    bits = ((vm_uint128)1 << ((8 << pick (5)) - 1)) + pick (3) - 1;
  else
    bits >>= pick (128);
  return pick (2) ? -bits : bits;
}

static __float128
pick_real (void)
{
  static const double specials[] = { 0., -0., INFINITY, -INFINITY, NAN, 1 };
  return pick (5) ? (__int128)pick_bits () / (__float128)(1 + pick (1000))
                  : specials[pick (6)];
}

/* Against the host.  */

#define BINARY(form, t, sign, opcode) \
  CHECK (form, t, a sign b, opcode, 0, form (a), form (b))
#define RELATION(sign, relation) \
  CHECK (SCALAR, int, a sign b, COMPARE, relation, SCALAR (a), SCALAR (b))
#define CAST(t) CHECK (SCALAR, t, (t)a, CONVERT, 0, SCALAR (a))
#define OVERFLOW(t, name, opcode) \
  ({ \
    t parts[2]; \
    parts[1] = __builtin_##name##_overflow (a, other, parts); \
    struct value want = value_at (TYPE_LIKE (a, IR_COMPLEX, 2), parts); \
    EXPECT (same (OPERATE (opcode, 0, want.type, SCALAR (a), SCALAR (other)), \
                  want)); \
  })

#define ARITHMETIC(form, t) \
  BINARY (form, t, +, ADD), BINARY (form, t, -, SUB), \
      BINARY (form, t, *, MUL), CHECK (form, t, -a, NEG, 0, form (a))

#define ANY_SCALAR(t) \
  ARITHMETIC (SCALAR, t), RELATION (<, IR_LESS), \
      RELATION (>=, IR_GREATER | IR_EQUAL), \
      RELATION (!=, IR_LESS | IR_GREATER | IR_UNORDERED), \
      CHECK (SCALAR, t, a < b ? a : b, MIN, 0, SCALAR (a), SCALAR (b)), \
      CHECK (SCALAR, t, a > b ? a : b, MAX, 0, SCALAR (a), SCALAR (b)), \
      CAST (int8_t), CAST (uint16_t), CAST (int32_t), CAST (uint32_t), \
      CAST (int64_t), CAST (uint64_t), CAST (__int128), CAST (vm_uint128), \
      CAST (float), CAST (double), CAST (long double), CAST (__float128)

#define INTEGERS(t, other_type) \
  ({ \
    t a = pick_bits (), b = pick_bits (); \
    other_type other = pick_bits (); \
    int by = pick (sizeof a * 8); \
    ANY_SCALAR (t); \
    BINARY (SCALAR, t, &, AND), BINARY (SCALAR, t, |, OR); \
    BINARY (SCALAR, t, ^, XOR); \
    CHECK (SCALAR, t, a << by, SHL, 0, SCALAR (a), SCALAR (by)); \
    CHECK (SCALAR, t, a >> by, SHR, 0, SCALAR (a), SCALAR (by)); \
    if (b != 0 && b != (t)-1) \
      BINARY (SCALAR, t, /, DIV), BINARY (SCALAR, t, %, MOD); \
    OVERFLOW (t, add, ADD_OVERFLOW), OVERFLOW (t, sub, SUB_OVERFLOW); \
    OVERFLOW (t, mul, MUL_OVERFLOW); \
  })

#define REALS(t) \
  ({ \
    t a = pick_real (), b = pick_real (); \
    ANY_SCALAR (t), BINARY (SCALAR, t, /, DIV); \
  })

#define COMPLEXES(t, pick_part) \
  ({ \
    _Complex t a, b; \
    __real__ a = pick_part, __imag__ a = pick_part; \
    __real__ b = pick_part, __imag__ b = pick_part; \
    ARITHMETIC (COMPLEX, _Complex t); \
    CHECK (COMPLEX, _Complex t, ~a, CONJ, 0, COMPLEX (a)); \
    CHECK (SCALAR, int, a == b, COMPARE, IR_EQUAL, COMPLEX (a), COMPLEX (b)); \
    if (b != 0) \
      BINARY (COMPLEX, _Complex t, /, DIV); \
  })

#define VECTORS(t, size) \
  ({ \
    typedef t vector __attribute__ ((vector_size (size))); \
    vector a, b; \
    for (size_t i = 0; i < size / sizeof (t); i++) \
      a[i] = pick_bits (), b[i] = pick_bits (); \
    int by = pick (8), i = pick (size / sizeof (t)); \
    ARITHMETIC (VECTOR, vector), BINARY (VECTOR, vector, &, AND); \
    CHECK (VECTOR, vector, a >> by, SHR, 0, VECTOR (a), SCALAR (by)); \
    CHECK (VECTOR, vector, (vector)(a < b), COMPARE, IR_LESS, VECTOR (a), \
           VECTOR (b)); \
    vector equal = (vector)(a == b), chosen; \
    for (size_t k = 0; k < size / sizeof (t); k++) \
      chosen[k] = b[k] ? a[k] : equal[k]; \
    CHECK (VECTOR, vector, ~equal, COMPARE, ~IR_EQUAL & 15, VECTOR (a), \
           VECTOR (b)); \
    CHECK (VECTOR, vector, chosen, SELECT, 0, VECTOR (b), VECTOR (a), \
           VECTOR (equal)); \
    CHECK (SCALAR, t, a[i], EXTRACT, i * 8 * sizeof (t), VECTOR (a)); \
  })

static void
check_integers (void)
{
  INTEGERS (int8_t, uint64_t);
  INTEGERS (uint16_t, int8_t);
  INTEGERS (int32_t, uint32_t);
  INTEGERS (uint64_t, int64_t);
  INTEGERS (__int128, vm_uint128);
  INTEGERS (vm_uint128, __int128);
}

static void
check_others (void)
{
  REALS (vm_half);
  REALS (float);
  REALS (double);
  REALS (long double);
  REALS (__float128);
  COMPLEXES (float, pick_real ());
  COMPLEXES (long double, pick_real ());
#ifndef __clang__
  COMPLEXES (int, (int)pick (200) - 100);
  COMPLEXES (unsigned long, pick (200));
#endif
  VECTORS (uint8_t, 16);
  VECTORS (int16_t, 4);
  VECTORS (int32_t, 16);
  VECTORS (uint32_t, 32);
  VECTORS (uint64_t, 16);
}

/* Unset bits.  */

static struct value
pick_value (struct ir_type type)
{
  struct value value = { .type = type };
  for (size_t i = 0; i < type.lanes; i++)
    {
      vm_uint128 unset = pick (2)   ? 0
                         : pick (2) ? (vm_uint128)1 << pick (type.bits)
                                    : pick_bits ();
      vm_put_lane (value.slots, &type, i,
                   (struct vm_lane){ pick (8) ? pick_bits () : 0, unset });
    }
  return value;
}

static void
stir (struct value *value)
{
  for (size_t i = 0; i < value->type.lanes; i++)
    {
      struct vm_lane lane = lane_of (value, i);
      lane.bits ^= lane.unset & pick_bits ();
      vm_put_lane (value->slots, &value->type, i, lane);
    }
}

static struct ir_type
pick_integer_type (enum ir_shape shape, unsigned lanes)
{
  unsigned bits = shape == IR_SCALAR ? 1 + pick (128) : 8u << pick (4);
  return type_of (pick (2) ? IR_SIGNED : IR_UNSIGNED, bits, shape, lanes);
}

static void
check_set_bits_stay (void)
{
  enum ir_opcode opcode = IR_OP_ADD + pick (IR_OP_PERMUTE - IR_OP_ADD + 1);
  enum ir_shape shape = opcode == IR_OP_PERMUTE ? IR_VECTOR
                        : opcode <= IR_OP_DIV   ? pick (3)
                                                : IR_SCALAR;
  struct ir_type from = pick_integer_type (shape, 1 << shape), to = from;
  int64_t number = pick (16);
  if (opcode <= IR_OP_DIV || opcode == IR_OP_COMPARE)
    if (pick (4) == 0)
      to = from = type_of (IR_FLOAT, 32 << pick (2), shape, 1 << shape);
  if (opcode == IR_OP_CONVERT || opcode == IR_OP_COMPARE
      || opcode == IR_OP_EXTRACT || opcode == IR_OP_COMPOSE)
    to = pick_integer_type (IR_SCALAR, 1);
  if (opcode >= IR_OP_ADD_OVERFLOW && opcode <= IR_OP_MUL_OVERFLOW)
    to = pick_integer_type (IR_COMPLEX, 2);

  struct value values[3];
  for (int i = 0; i < 3; i++)
    values[i] = pick_value (from);
  struct value first = operate (opcode, number, to, 3, values);
  for (int round = 0; round < 8; round++)
    {
      for (int i = 0; i < 3; i++)
        stir (values + i);
      struct value next = operate (opcode, number, to, 3, values);
      for (size_t i = 0; i < to.lanes; i++)
        EXPECT (!((lane_of (&first, i).bits ^ lane_of (&next, i).bits)
                  & ~lane_of (&first, i).unset));
    }
}

/* Some rules are exact: each bit that is called unset can change.  */
static void
check_unset_bits_change (void)
{
  static const enum ir_opcode exact[]
      = { IR_OP_ADD, IR_OP_SUB, IR_OP_AND,    IR_OP_OR,     IR_OP_XOR,
          IR_OP_NEG, IR_OP_NOT, IR_OP_SELECT, IR_OP_COMPARE };
  enum ir_opcode opcode = exact[pick (sizeof exact / sizeof *exact)];
  struct ir_type type
      = type_of (pick (2) ? IR_SIGNED : IR_UNSIGNED, 3, IR_SCALAR, 1);
  int64_t relation = pick (16);
  struct value values[3]
      = { pick_value (type), pick_value (type), pick_value (type) };
  struct value first = operate (opcode, relation, type, 3, values);
  uint64_t changed = 0;
  for (unsigned flips = 0; flips < 1 << 9; flips++)
    {
      struct value others[3];
      for (int i = 0; i < 3; i++)
        {
          struct vm_value slot = *values[i].slots;
          slot.bits ^= slot.unset & flips >> 3 * i;
          others[i] = value_at (type, &slot.bits);
        }
      changed |= first.slots->bits
                 ^ operate (opcode, relation, type, 3, others).slots->bits;
    }
  EXPECT (changed == first.slots->unset);
}

/* Examples.  */

static struct value
number (int32_t bits, int32_t unset)
{
  struct value value = SCALAR (bits);
  value.slots->unset = unset;
  return value;
}

static void
check_examples (void)
{
  struct value unknown = number (0, -1), least = number (INT32_MIN, 0);
  struct ir_type type = unknown.type;
  EXPECT (!OPERATE (MUL, 0, type, unknown, number (0, 0)).slots->unset);
  EXPECT (OPERATE (MUL, 0, type, number (24, 0), unknown).slots->unset
          == UINT64_MAX << 3);
  EXPECT (OPERATE (DIV, 0, type, least, unknown).slots->unset && !*reported);
  OPERATE (MOD, 0, type, unknown, number (0, 0));
  EXPECT (strcmp (reported, "division by zero") == 0);
  OPERATE (DIV, 0, type, least, number (-1, 0));
  EXPECT (strstr (reported, "-2147483648 / -1"));

  EXPECT (same (OPERATE (SHL, 0, type, number (1, 0), number (33, 0)),
                number (2, 0))
          && !*reported);
  vm_settings.strict = true;
  OPERATE (SHL, 0, type, number (1, 0), number (-3, 0));
  EXPECT (strstr (reported, "32 bits by -3"));
  OPERATE (NEG, 0, type, least);
  EXPECT (strstr (reported, "0 - -2147483648"));
  OPERATE (MUL, 0, type, number (-65536, 0), number (32768, 0));
  EXPECT (!*reported);
  OPERATE (MUL, 0, type, number (65536, 0), number (32768, 0));
  EXPECT (strstr (reported, "65536 * 32768"));
  vm_settings.strict = false;

  static struct mc_chunk own_area;
  struct value pointer
      = OPERATE (CONVERT, 0, type_of (IR_POINTER, 64, IR_SCALAR, 1), least);
  EXPECT (pointer.slots->area == &area_by_address);
  struct value own = pointer;
  own.slots->area = &own_area;
  EXPECT (OPERATE (CONVERT, 0, own.type, own).slots->area == &own_area);
  EXPECT (
      OPERATE (SELECT, 0, own.type, number (0, 0), pointer, own).slots->area
      == &own_area);
}

int
main (void)
{
  for (int round = 0; round < ROUNDS; round++)
    {
      check_integers ();
      check_others ();
      check_unset_bits_change ();
      for (int i = 0; i < 30; i++)
        check_set_bits_stay ();
    }
  check_examples ();
  return 0;
}
