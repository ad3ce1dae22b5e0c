/* Lvalues: variables, members and elements.  */

#include <limits.h>

#include "typing.h"

static struct acsl_term *
variable_address (struct acsl_typer *t, acsl_handle variable, acsl_handle type)
{
  struct acsl_term *term
      = acsl_node (&t->b, ACSL_ADDRESS, ACSL_POINTER, 0, NULL);
  term->variable = variable;
  term->c_type = acsl_pointer_to (t->b.unit, type);
  return term;
}

struct acsl_term *
acsl_variable (struct acsl_typer *t, acsl_handle variable, acsl_handle type,
               const struct acsl_label *label)
{
  enum acsl_sort sort = acsl_type_of (t->b.unit, type).sort;
  if (sort == ACSL_AGGREGATE)
    return acsl_load (t, variable_address (t, variable, type), label);
  struct acsl_term *term = acsl_node (&t->b, ACSL_VARIABLE, sort, 0, NULL);
  term->variable = variable;
  term->c_type = type;
  term->label = label;
  return term;
}

struct acsl_term *
acsl_load (struct acsl_typer *t, struct acsl_term *pointer,
           const struct acsl_label *label)
{
  struct acsl_type type = acsl_type_of (
      t->b.unit, acsl_describe (t->b.unit, pointer->c_type).target);
  struct acsl_term *term = ACSL_NODE (&t->b, ACSL_LOAD, type.sort, pointer);
  term->c_type = type.c_type;
  term->label = label;
  return term;
}

struct acsl_term *
acsl_address (struct acsl_typer *t, struct acsl_term *lvalue)
{
  if (lvalue->op == ACSL_VARIABLE)
    return variable_address (t, lvalue->variable, lvalue->c_type);
  if (lvalue->op != ACSL_LOAD)
    acsl_error (t->b.unit, lvalue->span, "'%.80s' is not an lvalue",
                acsl_span_text (t->b.unit, lvalue->span));
  return lvalue->operands[0];
}

bool
acsl_is_array (struct acsl_typer *t, const struct acsl_term *term)
{
  return term->sort == ACSL_AGGREGATE
         && acsl_describe (t->b.unit, term->c_type).kind == ACSL_C_ARRAY;
}

long
acsl_size_of (struct acsl_typer *t, acsl_handle type)
{
  struct acsl_c_type description = acsl_describe (t->b.unit, type);
  if (description.size >= 0)
    return description.size;
  if (description.kind == ACSL_C_ARRAY)
    acsl_refuse (t->b.unit, t->b.span, "the array's size is not a constant");
  acsl_error (t->b.unit, t->b.span,
              "the size of an incomplete type is needed");
}

long
acsl_stride (struct acsl_typer *t, const struct acsl_term *pointer)
{
  acsl_handle target = acsl_describe (t->b.unit, pointer->c_type).target;
  return acsl_describe (t->b.unit, target).kind == ACSL_C_VOID
             ? 1
             : acsl_size_of (t, target);
}

struct acsl_term *
acsl_advance (struct acsl_typer *t, struct acsl_term *pointer,
              struct acsl_term *index)
{
  return acsl_displace (&t->b, pointer,
                        acsl_scale (&t->b, index, acsl_stride (t, pointer)),
                        pointer->c_type);
}

static bool
is_record (struct acsl_typer *t, acsl_handle type)
{
  enum acsl_c_kind kind = acsl_describe (t->b.unit, type).kind;
  return kind == ACSL_C_STRUCT || kind == ACSL_C_UNION;
}

static bool
get_member (struct acsl_typer *t, acsl_handle record, unsigned index,
            struct acsl_c_member *member)
{
  const struct acsl_scope *scope = &t->b.unit->scope;
  return scope->member (scope->data, record, index, member);
}

static struct acsl_term *
select_member (struct acsl_typer *t, struct acsl_term *record,
               const struct acsl_c_member *member)
{
  struct acsl_term *pointer
      = acsl_displace (&t->b, record->operands[0],
                       acsl_integer (&t->b, member->bit_offset / CHAR_BIT),
                       acsl_pointer_to (t->b.unit, member->type));
  struct acsl_term *term = acsl_load (t, pointer, record->label);
  term->bit_offset = member->bit_offset % CHAR_BIT;
  term->bit_count = member->bit_count;
  return term;
}

static struct acsl_term *
find_member (struct acsl_typer *t, struct acsl_term *record, const char *name)
{
  struct acsl_c_member member;
  struct acsl_term *found = NULL;
  for (unsigned i = 0; !found && get_member (t, record->c_type, i, &member);
       i++)
    if (member.name && strcmp (member.name, name) == 0)
      found = select_member (t, record, &member);
    else if (!member.name && is_record (t, member.type))
      found = find_member (t, select_member (t, record, &member), name);
  return found;
}

struct acsl_term *
acsl_member (struct acsl_typer *t, struct acsl_term *record,
             const struct acsl_token *name)
{
  if (record->sort != ACSL_AGGREGATE || !is_record (t, record->c_type))
    acsl_error (
        t->b.unit, name->span,
        "member '%s' is sought in something that is not a struct or a union",
        name->text);
  struct acsl_term *member = find_member (t, record, name->text);
  if (member)
    return member;
  if (acsl_is_ghost_name (t->b.unit, name->text))
    acsl_refuse (t->b.unit, name->span, "'%s' exists only in the logic",
                 name->text);
  acsl_error (t->b.unit, name->span, "there is no member named '%s'",
              name->text);
}

static struct acsl_term *
element (struct acsl_typer *t, struct acsl_term *array,
         struct acsl_local *index)
{
  return acsl_load (
      t,
      acsl_advance (t, acsl_decay (t, array), acsl_use_local (&t->b, index)),
      array->label);
}

/* BODY, for the INDEX of each element of ARRAY, which is not empty.  */

static struct acsl_term *
for_each_element (struct acsl_typer *t, struct acsl_term *array,
                  struct acsl_local *index, struct acsl_term *body)
{
  long count = acsl_size_of (t, array->c_type)
               / acsl_stride (t, acsl_decay (t, array));
  return acsl_loop (&t->b, ACSL_FORALL, index, acsl_integer (&t->b, 0),
                    acsl_integer (&t->b, count - 1), body);
}

/* Whether MEMBER is more than padding, or than a flexible array.  */

static bool
holds_value (struct acsl_typer *t, const struct acsl_c_member *member)
{
  return (member->name || is_record (t, member->type))
         && acsl_describe (t->b.unit, member->type).size > 0;
}

static struct acsl_term *
equal_arrays (struct acsl_typer *t, struct acsl_term *left,
              struct acsl_term *right)
{
  struct acsl_builder *b = &t->b;
  long size = acsl_size_of (t, left->c_type);
  if (size != acsl_size_of (t, right->c_type))
    acsl_error (b->unit, b->span, "the arrays have different sizes");
  if (size == 0)
    return acsl_constant (b, ACSL_BOOLEAN, true);
  struct acsl_local *index = acsl_new_local (b, "index", ACSL_INTEGER);
  return for_each_element (t, left, index,
                           acsl_compare (t, "==", element (t, left, index),
                                         element (t, right, index)));
}

struct acsl_term *
acsl_equal_aggregates (struct acsl_typer *t, struct acsl_term *left,
                       struct acsl_term *right)
{
  struct acsl_builder *b = &t->b;
  if (acsl_is_array (t, left) && acsl_is_array (t, right))
    return equal_arrays (t, left, right);
  struct acsl_c_type type = acsl_describe (b->unit, left->c_type);
  if (type.main_variant != acsl_describe (b->unit, right->c_type).main_variant)
    acsl_error (b->unit, b->span, "the two sides have different types");
  if (type.kind != ACSL_C_STRUCT)
    acsl_refuse (b->unit, b->span, "values of this type cannot be compared");
  acsl_size_of (t, left->c_type);

  struct acsl_term *term = acsl_constant (b, ACSL_BOOLEAN, true);
  struct acsl_c_member member;
  for (unsigned i = 0; get_member (t, left->c_type, i, &member); i++)
    if (holds_value (t, &member))
      term = acsl_logical (
          b, ACSL_AND, term,
          acsl_compare (t, "==", select_member (t, left, &member),
                        select_member (t, right, &member)));
  return term;
}

long
acsl_bytes_of (struct acsl_typer *t, const struct acsl_term *lvalue)
{
  return lvalue->bit_count
             ? (lvalue->bit_offset + lvalue->bit_count + CHAR_BIT - 1)
                   / CHAR_BIT
             : acsl_size_of (t, lvalue->c_type);
}

/* The offset of the byte after MEMBER.  A flexible array has no end.  */
static long
end_of_member (struct acsl_typer *t, const struct acsl_c_member *member)
{
  if (member->bit_count)
    return (member->bit_offset + member->bit_count + CHAR_BIT - 1) / CHAR_BIT;
  long size = acsl_describe (t->b.unit, member->type).size;
  return size < 0 ? LONG_MAX : (long)(member->bit_offset / CHAR_BIT) + size;
}

long
acsl_padding_after (struct acsl_typer *t, struct acsl_term *record,
                    const char *name, struct acsl_term **start)
{
  struct acsl_c_type type = acsl_describe (t->b.unit, record->c_type);
  if (type.kind != ACSL_C_STRUCT)
    return 0;
  long first = LONG_MAX, end = type.size;
  struct acsl_c_member member;
  for (unsigned i = 0; get_member (t, record->c_type, i, &member); i++)
    if (first == LONG_MAX && member.name && strcmp (member.name, name) == 0)
      first = end_of_member (t, &member);
    else if (first != LONG_MAX && (member.name || is_record (t, member.type)))
      {
        end = (long)(member.bit_offset / CHAR_BIT);
        break;
      }
  if (first >= end)
    return 0;
  *start
      = acsl_displace (&t->b, record->operands[0], acsl_integer (&t->b, first),
                       record->operands[0]->c_type);
  return end - first;
}

bool
acsl_has_padding (struct acsl_typer *t, acsl_handle type)
{
  struct acsl_c_type whole = acsl_describe (t->b.unit, type);
  acsl_spend (&t->b, 1);
  if (whole.size <= 0)
    return false;
  if (whole.kind == ACSL_C_ARRAY)
    return acsl_has_padding (t, whole.target);
  if (whole.kind == ACSL_C_FLOAT)
    return whole.bits < whole.size * CHAR_BIT;
  if (!is_record (t, type))
    return false;

  long covered = 0;
  struct acsl_c_member member;
  for (unsigned i = 0; get_member (t, type, i, &member); i++)
    if (holds_value (t, &member))
      {
        long size = acsl_size_of (t, member.type);
        if (member.bit_count || acsl_has_padding (t, member.type)
            || (whole.kind == ACSL_C_UNION && size < whole.size))
          return true;
        covered += size;
      }
  return covered < whole.size;
}

struct acsl_term *
acsl_initialized (struct acsl_typer *t, struct acsl_term *lvalue)
{
  struct acsl_builder *b = &t->b;
  struct acsl_c_type type = acsl_describe (b->unit, lvalue->c_type);
  struct acsl_term *term;
  if (lvalue->sort != ACSL_AGGREGATE || !acsl_has_padding (t, lvalue->c_type))
    {
      long size = type.kind == ACSL_C_FLOAT ? type.bits / CHAR_BIT
                                            : acsl_bytes_of (t, lvalue);
      term = ACSL_NODE (b, ACSL_INITIALIZED, ACSL_BOOLEAN, lvalue->operands[0],
                        acsl_integer (b, size));
      term->label = lvalue->label;
      return term;
    }
  if (type.kind == ACSL_C_ARRAY)
    {
      struct acsl_local *index = acsl_new_local (b, "index", ACSL_INTEGER);
      return for_each_element (
          t, lvalue, index, acsl_initialized (t, element (t, lvalue, index)));
    }

  bool needs_all = type.kind == ACSL_C_STRUCT;
  term = acsl_constant (b, ACSL_BOOLEAN, needs_all);
  struct acsl_c_member member;
  for (unsigned i = 0; get_member (t, lvalue->c_type, i, &member); i++)
    if (holds_value (t, &member))
      term = acsl_logical (
          b, needs_all ? ACSL_AND : ACSL_OR, term,
          acsl_initialized (t, select_member (t, lvalue, &member)));
  return term;
}
