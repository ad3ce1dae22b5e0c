/* ACSL annotations, from text to typed terms.  Nothing here knows GCC.

   An annotation takes three steps.  acsl_rewrite turns its comment into a
   pragma before the preprocessor sees it.  acsl_parse reads the pragma, in
   the scope where it stands, and gives its parts.  acsl_check types a part,
   once the function or the loop that it belongs to is known:

       for (part = acsl_parse (unit, &pragma); part; part = part->next)
         if (part->kind == ACSL_PART_ASSERTIONS)
           lower (acsl_check (unit, part, &site));

   Each fault gives one diagnostic and loses one clause.  All results live as
   long as their unit.  */

#ifndef MEMCHECK_ACSL_H
#define MEMCHECK_ACSL_H

#ifdef __cplusplus
extern "C"
{
#endif

#include "term.h"

/* Limits: the bytes of an annotation, before and after macro expansion; the
   nesting of a term as written; and the height and the nodes of a clause
   with its definitions expanded.  */
#define ACSL_MAX_BYTES 65536
#define ACSL_MAX_EXPANDED_BYTES 1048576
#define ACSL_MAX_NESTING 200
#define ACSL_MAX_HEIGHT 1000
#define ACSL_MAX_NODES 20000

/* GCC 11 takes a pragma after `if (c)' for the whole body.  This library is
   built by the compiler that loads the plugin.  */
#define ACSL_PRAGMA_CAN_START_BODY (__GNUC__ >= 12)

  /* The definitions that rewritten text needs, as cpp_define takes them.  A
     null pointer ends them.  */
  extern const char *const acsl_macros[];

  /* Return a copy of the LENGTH bytes at TEXT, in which each annotation is a
     use of those macros, or null if there is no annotation.  Lines keep their
     numbers.  The copy is from malloc, has *NEW_LENGTH bytes, and is followed
     by a newline and 31 bytes of 0.  Each use expands to

         #pragma memcheck acsl LINE COLUMN "RAW" "EXPANDED"

     An annotation that stands where no pragma can is instead given to WARN,
     with DATA, unless the scanner can tell that it is in an `#if 0'.  Other
     faults wait for acsl_parse.  */
  char *acsl_rewrite (const char *text, size_t length, size_t *new_length,
                      void (*warn) (void *data, unsigned line, unsigned column,
                                    const char *message),
                      void *data);

  enum acsl_c_kind
  {
    ACSL_C_VOID,
    /* With _Bool, which has 1 bit, and enumerations.  */
    ACSL_C_INTEGER,
    ACSL_C_FLOAT,
    ACSL_C_POINTER,
    ACSL_C_ARRAY,
    ACSL_C_STRUCT,
    ACSL_C_UNION,
    ACSL_C_FUNCTION,
    /* Complex numbers, vectors and the like.  */
    ACSL_C_OTHER
  };

  struct acsl_c_type
  {
    enum acsl_c_kind kind;
    /* In bytes; -1 if the type is incomplete or its size varies.  */
    long size;
    /* For an integer.  */
    unsigned bits;
    bool is_signed;
    /* What a pointer points to; an array's element.  */
    acsl_handle target;
    /* The same for types that differ only in qualifiers and typedefs.  */
    acsl_handle main_variant;
  };

  struct acsl_c_member
  {
    /* Null if it has none.  */
    const char *name;
    acsl_handle type;
    unsigned long bit_offset;
    /* 0 unless it is a bit-field.  */
    unsigned bit_count;
  };

  enum acsl_name_kind
  {
    ACSL_NAME_UNKNOWN,
    /* Functions too.  */
    ACSL_NAME_VARIABLE,
    /* A parameter of the function whose contract is being checked.  */
    ACSL_NAME_PARAMETER,
    ACSL_NAME_ENUMERATOR,
    ACSL_NAME_TYPEDEF
  };

  struct acsl_c_name
  {
    enum acsl_name_kind kind;
    acsl_handle type, variable;
    /* Of an enumerator.  */
    __int128 value;
  };

  enum acsl_severity
  {
    /* A fault of syntax or of types.  */
    ACSL_ERROR,
    /* Valid ACSL that cannot be run.  The message says "not checked".  */
    ACSL_NOT_CHECKED
  };

  /* What the compiler answers.  Each function is given DATA.  Handles are kept
     until the unit is freed.  */
  struct acsl_scope
  {
    void *data;
    /* These two are called by acsl_parse alone.  KEYWORD is "struct", "union"
       or "enum"; the result is null if there is no such type.  */
    struct acsl_c_name (*lookup) (void *data, const char *name);
    acsl_handle (*lookup_tag) (void *data, const char *keyword,
                               const char *name);
    /* The type of kind VOID, INTEGER or FLOAT that has BITS bits: 1 for _Bool,
       and 32, 64 or 80 for the floating types.  */
    acsl_handle (*basic_type) (void *data, enum acsl_c_kind kind,
                               unsigned bits, bool is_signed);
    acsl_handle (*pointer_to) (void *data, acsl_handle type);
    struct acsl_c_type (*describe) (void *data, acsl_handle type);
    /* Store member INDEX of RECORD in *MEMBER; false if it has no more.  */
    bool (*member) (void *data, acsl_handle record, unsigned index,
                    struct acsl_c_member *member);
    /* The place is in the annotation that is being parsed or checked.  */
    void (*diagnose) (void *data, enum acsl_severity severity, unsigned line,
                      unsigned column, const char *message);
    /* Plain char is unsigned.  */
    bool unsigned_char;
  };

  /* A translation unit, with its logic definitions.  SCOPE is copied.  */
  struct acsl_unit *acsl_unit_new (const struct acsl_scope *scope);
  void acsl_unit_free (struct acsl_unit *unit);

  /* The operands of a pragma; the strings are values, not spellings.  */
  struct acsl_pragma
  {
    unsigned line, column;
    const char *raw, *expanded;
    bool in_function;
  };

  enum acsl_part_kind
  {
    ACSL_PART_ASSERTIONS,
    ACSL_PART_CONTRACT,
    ACSL_PART_LOOP
  };

  /* Adjacent clauses of one kind.  */
  struct acsl_part
  {
    enum acsl_part_kind kind;
    /* The first clause.  */
    struct acsl_span span;
    struct acsl_clause_syntax *clauses;
    struct acsl_part *next;
  };

  /* Parse PRAGMA, look its names up, and add its definitions to UNIT.  A
     contract in a function, and an assertion or a loop annotation outside one,
     get a diagnostic and give no part.  */
  struct acsl_part *acsl_parse (struct acsl_unit *unit,
                                const struct acsl_pragma *pragma);

  /* Where a part belongs.  */
  struct acsl_site
  {
    /* Finds the function's parameters or the loop's own variables, which hide
       what acsl_parse found.  May be null.  */
    struct acsl_c_name (*lookup) (void *data, const char *name);
    void *data;
    /* The variable that \result stands for, and its type; null for none.  */
    acsl_handle result, result_type;
    /* The function's behaviors.  Checking a contract adds to them, and
       `for NAME:' in the function's body searches them.  */
    struct acsl_behavior *behaviors;
  };

  /* A contract's clauses come in the order in which to evaluate them.  */
  enum acsl_clause_kind
  {
    ACSL_ASSERT,
    ACSL_REQUIRES,
    /* Not a check: on entry, TERM gives the value of ASSUMED for BEHAVIOR.
       Each behavior has one, before all its uses.  */
    ACSL_ASSUMES,
    /* Checked on entry, like a precondition.  */
    ACSL_COMPLETE,
    ACSL_DISJOINT,
    /* TERM is evaluated on entry, for its ASSIGNABLE nodes.  There is at most
       one for each behavior, and one for none.  */
    ACSL_ASSIGNS,
    ACSL_ENSURES,
    ACSL_LOOP_INVARIANT,
    /* TERM is a boolean, for the end of an iteration that goes on: the measure
       was not negative at LoopCurrent, and is now smaller.  */
    ACSL_LOOP_VARIANT
  };

  /* Memory to copy at LABEL, for the LOADs that have it: the block that ROOT
     points into there and, if DEEP, all that it reaches.  ROOT is like the
     operand of a SAVED; if it fails, there is nothing to copy.  */
  struct acsl_snapshot
  {
    const struct acsl_label *label;
    struct acsl_term *root;
    bool deep;
    struct acsl_snapshot *next;
  };

  struct acsl_clause
  {
    enum acsl_clause_kind kind;
    /* From the keyword to the semicolon, exclusive.  */
    struct acsl_span span;
    /* The part of that after the keyword and the name.  It may be empty.  */
    struct acsl_span body;
    /* It is an ACSL_ASSERT whose keyword is `check'.  */
    bool is_check;
    /* Either may be null.  */
    const char *name;
    struct acsl_behavior *behavior;
    /* If not null, the clause applies only where this boolean holds.  It is
       made of ASSUMED and OR.  */
    struct acsl_term *guard;
    /* A boolean.  */
    struct acsl_term *term;
    struct acsl_snapshot *snapshots;
    struct acsl_clause *next;
  };

  /* Type PART for SITE.  It may be checked again, for another site; its
     diagnostics are given only once.  */
  struct acsl_clause *acsl_check (struct acsl_unit *unit,
                                  struct acsl_part *part,
                                  struct acsl_site *site);

  /* SPAN's text on one line, without comments and margins.  */
  const char *acsl_span_text (struct acsl_unit *unit, struct acsl_span span);

#ifdef __cplusplus
}
#endif

#endif
