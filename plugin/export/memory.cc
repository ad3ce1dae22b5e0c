/* References to memory, and to the parts of registers.  */

#include "body.h"

#include "initializer.h"

namespace memcheck
{

namespace
{

bool
in_register_p (tree base)
{
  return TREE_CODE (base) == SSA_NAME || TREE_CODE (base) == ADDR_EXPR
         || (CONSTANT_CLASS_P (base) && TREE_CODE (base) != STRING_CST);
}

bool
automatic_p (tree base)
{
  return TREE_CODE (base) == PARM_DECL || TREE_CODE (base) == RESULT_DECL
         || (VAR_P (base) && !is_global_var (base));
}

bool
whole_bytes_p (const reference &ref)
{
  tree type = TREE_TYPE (ref.ref);
  return !INTEGRAL_TYPE_P (type)
         || (ref.first_bit () == 0
             && ref.bit_size == tree_to_uhwi (TYPE_SIZE (type)));
}

unsigned
volatility (const reference &ref)
{
  return TREE_THIS_VOLATILE (ref.ref) ? IR_VOLATILE : 0;
}

/* SIZE bytes, of which LEAD come before the first of a reference.  */
struct location_bytes
{
  int64_t lead;
  int64_t size;
};

/* The run of adjacent bit-fields that REF is one of, or else no bytes.  */
location_bytes
bit_field_location (const reference &ref)
{
  tree field = TREE_CODE (ref.ref) == COMPONENT_REF ? TREE_OPERAND (ref.ref, 1)
                                                    : NULL;
  tree run = field && DECL_BIT_FIELD_TYPE (field)
                 ? DECL_BIT_FIELD_REPRESENTATIVE (field)
                 : NULL;
  if (!run || !tree_fits_shwi_p (DECL_FIELD_OFFSET (field))
      || !tree_fits_shwi_p (DECL_FIELD_OFFSET (run))
      || !tree_fits_shwi_p (DECL_SIZE_UNIT (run)))
    return {};
  return { int_byte_position (field) - int_byte_position (run),
           tree_to_shwi (DECL_SIZE_UNIT (run)) };
}

/* The bits of a value in reverse storage order that lie in one byte.  */
struct piece
{
  /* From the first byte of the reference, and within the value.  */
  int64_t in_memory;
  int64_t in_value;
  tree type;
};

/* Such a reference counts bits from the top of each byte.  Each part of a
   complex number is reversed by itself.  */
std::vector<piece>
reversed_pieces (const reference &ref)
{
  int64_t parts = TREE_CODE (TREE_TYPE (ref.ref)) == COMPLEX_TYPE ? 2 : 1;
  int64_t width = (int64_t)ref.bit_size / parts;
  std::vector<piece> pieces;
  for (int64_t part = 0; part < parts; part++)
    {
      int64_t end = ref.first_bit () + (part + 1) * width;
      for (int64_t bit = end - width; bit < end;)
        {
          int64_t byte = ROUND_DOWN (bit, BITS_PER_UNIT);
          int64_t next = MIN (byte + BITS_PER_UNIT, end);
          pieces.push_back (
              { byte + (byte + BITS_PER_UNIT - next),
                part * width + end - next,
                build_nonstandard_integer_type (next - bit, true) });
          bit = next;
        }
    }
  return pieces;
}

}

body_exporter::address
body_exporter::locate_object (tree base)
{
  if (TREE_TYPE (base)
      && !ADDR_SPACE_GENERIC_P (TYPE_ADDR_SPACE (TREE_TYPE (base))))
    refuse ("a named address space");
  if (TREE_CODE (base) == MEM_REF)
    {
      tree pointer = TREE_OPERAND (base, 0);
      return TREE_CODE (pointer) == ADDR_EXPR
                 ? locate (reference (TREE_OPERAND (pointer, 0)))
                 : address{ value (pointer), 0 };
    }
  if (TREE_CODE (base) == RESULT_DECL && variable_size_p (TREE_TYPE (base)))
    return { m_result_pointer, 0 };
  if (automatic_p (base))
    return { local_address (local (base)), 0 };

  if (in_register_p (base))
    {
      /* It is viewed as an array or a struct.  */
      variable_info info;
      info.size = int_size_in_bytes (TREE_TYPE (base));
      ir_local added = { m_unit.variable (info), false, IR_NONE };
      ir_operand pointer = local_address (IR_APPEND (m_ir.locals, added));
      emit (IR_OP_STORE, { pointer, value (base) });
      return { pointer, 0 };
    }
  if (VAR_P (base) && DECL_THREAD_LOCAL_P (base))
    {
      ir_operand pointer = temporary (m_pointer_type);
      emit (IR_OP_THREAD_LOCAL, {}, pointer.index).index
          = m_unit.symbol (base);
      return { pointer, 0 };
    }
  if (VAR_P (base) && DECL_HARD_REGISTER (base))
    refuse ("a global register variable");
  else if (VAR_OR_FUNCTION_DECL_P (base) || TREE_CODE (base) == LABEL_DECL
           || TREE_CODE (base) == STRING_CST)
    return { integer (m_pointer_type, 0, m_unit.address (base, m_location)),
             0 };
  refuse (get_tree_code_name (TREE_CODE (base)));
  return { integer (m_pointer_type, 0), 0 };
}

body_exporter::address
body_exporter::locate (const reference &access)
{
  address where = locate_object (access.base);
  if (access.offset)
    where.pointer = compute (IR_OP_POINTER_ADD, m_pointer_type,
                             { where.pointer, offset_value (access.offset) },
                             IR_ADDRESSING);
  where.offset += access.first_byte ();
  return where;
}

body_exporter::address
body_exporter::access (const reference &ref)
{
  address where = locate (ref);
  check_members (ref, where);
  return where;
}

ir_operand
body_exporter::pointer_to (address where, unsigned flags)
{
  if (where.offset == 0)
    return where.pointer;
  if (where.pointer.kind == IR_CONSTANT && flags == IR_ADDRESSING)
    {
      ir_constant base = m_unit.ir ().constants.items[where.pointer.index];
      uint64_t addend;
      memcpy (&addend, m_unit.ir ().data.items + base.data, sizeof addend);
      return integer (m_pointer_type, (int64_t)(addend + where.offset),
                      base.address);
    }
  return compute (IR_OP_POINTER_ADD, m_pointer_type,
                  { where.pointer, integer (m_word_type, where.offset) },
                  flags);
}

/* Of the sums that make an address, the last is the program's own arithmetic,
   unless it only selects a member.  */
ir_operand
body_exporter::address_value (tree expr)
{
  tree object = TREE_OPERAND (expr, 0);
  if (TREE_CODE (object) == FUNCTION_DECL || TREE_CODE (object) == LABEL_DECL)
    return locate_object (object).pointer;
  reference ref (object);
  address where = locate (ref);
  if (m_locals.count (ref.base))
    m_ir.locals.items[local (ref.base)].is_addressed = true;
  if (ref.offset && where.offset == 0)
    m_ir.instructions.items[m_ir.instructions.count - 1].flags = 0;
  return pointer_to (where, within_type_p (expr) ? IR_ADDRESSING : 0);
}

ir_operand
body_exporter::aggregate (tree expr, bool is_write)
{
  return pointer_to (access (reference (expr, is_write)));
}

ir_operand
body_exporter::size_of (tree expr)
{
  if (TREE_CODE (expr) == WITH_SIZE_EXPR)
    return word (TREE_OPERAND (expr, 1));
  if (variable_size_p (TREE_TYPE (expr)))
    refuse ("a copy of unknown size");
  return integer (m_word_type, int_size_in_bytes (TREE_TYPE (expr)));
}

ir_operand
body_exporter::load_reversed (const reference &ref, address where, tree type)
{
  ir_index whole = m_unit.type (type);
  ir_operand result = integer (whole, 0);
  for (const piece &each : reversed_pieces (ref))
    {
      ir_operand part = temporary (m_unit.type (each.type));
      ir_instruction &load
          = emit (IR_OP_LOAD_BITS, { where.pointer }, part.index);
      load.number = where.offset * BITS_PER_UNIT + each.in_memory;
      load.index = TYPE_PRECISION (each.type);
      ir_operand next = temporary (whole);
      emit (IR_OP_INSERT, { result, part }, next.index).number = each.in_value;
      result = next;
    }
  return result;
}

void
body_exporter::store_reversed (const reference &ref, address where,
                               ir_operand from)
{
  for (const piece &each : reversed_pieces (ref))
    {
      ir_instruction &store
          = emit (IR_OP_STORE_BITS,
                  { where.pointer,
                    extract (from, m_unit.type (each.type), each.in_value) });
      store.number = where.offset * BITS_PER_UNIT + each.in_memory;
      store.index = TYPE_PRECISION (each.type);
    }
}

void
body_exporter::load (ir_operand result, tree expr)
{
  reference ref (expr);
  if (int_size_in_bytes (TREE_TYPE (expr)) > IR_MAX_VALUE_SIZE)
    return require_type (TREE_TYPE (expr));
  if (in_register_p (ref.base) && !ref.offset)
    {
      emit (IR_OP_EXTRACT, { value (ref.base) }, result.index).number
          = ref.bit_position;
      return;
    }
  address where = access (ref);
  if (ref.is_reversed)
    {
      emit (IR_OP_MOVE, { load_reversed (ref, where, TREE_TYPE (expr)) },
            result.index);
      return;
    }
  bool is_whole = whole_bytes_p (ref);
  ir_instruction &load = emit (is_whole ? IR_OP_LOAD : IR_OP_LOAD_BITS,
                               { where.pointer }, result.index);
  load.flags = volatility (ref);
  load.number = is_whole ? where.offset
                         : where.offset * BITS_PER_UNIT + ref.first_bit ();
  load.index = is_whole ? IR_NONE : ref.bit_size;
}

void
body_exporter::assign (tree lhs, ir_operand from)
{
  if (tree decl = promoted (lhs); decl || TREE_CODE (lhs) == SSA_NAME)
    {
      ir_operand to = decl ? variable_register (decl) : name_register (lhs);
      emit (type_of (to) == type_of (from) ? IR_OP_MOVE : IR_OP_EXTRACT,
            { from }, to.index);
      return;
    }
  if (int_size_in_bytes (TREE_TYPE (lhs)) > IR_MAX_VALUE_SIZE)
    return require_type (TREE_TYPE (lhs));
  reference ref (lhs, true);
  address where = access (ref);
  if (ref.is_reversed)
    return store_reversed (ref, where, from);
  bool is_whole = whole_bytes_p (ref);
  ir_instruction &store = emit (is_whole ? IR_OP_STORE : IR_OP_STORE_BITS,
                                { where.pointer, from });
  store.flags = volatility (ref);
  store.number = is_whole ? where.offset
                          : where.offset * BITS_PER_UNIT + ref.first_bit ();
  store.index = is_whole ? IR_NONE : ref.bit_size;

  if (location_bytes location = bit_field_location (ref); location.size)
    {
      ir_instruction &hint = emit (IR_OP_HINT_LOCATION, { where.pointer });
      hint.number = where.offset - location.lead;
      hint.index = location.size;
    }
}

void
body_exporter::copy (tree lhs, tree rhs)
{
  int64_t bytes = int_size_in_bytes (TREE_TYPE (lhs));
  if (bytes == 0)
    return;
  ir_operand size = size_of (TREE_CODE (rhs) == WITH_SIZE_EXPR ? rhs : lhs);
  tree source
      = TREE_CODE (rhs) == WITH_SIZE_EXPR ? TREE_OPERAND (rhs, 0) : rhs;
  if (TREE_CODE (source) == CONSTRUCTOR)
    {
      if (CONSTRUCTOR_NELTS (source))
        refuse ("a constructor with elements");
      emit (IR_OP_ZERO, { aggregate (lhs, true), size });
      return;
    }

  ir_operand from = aggregate (rhs);
  ir_operand to = aggregate (lhs, true);
  if (TREE_CODE (rhs) == STRING_CST && (int64_t)literal_size (rhs) < bytes)
    {
      emit (IR_OP_ZERO, { to, size });
      size = integer (m_word_type, (int64_t)literal_size (rhs));
    }
  emit (IR_OP_COPY, { to, from, size });
}

}
