/* How a wrapper is written.  Most are one statement of rules:

       MC_WRAP_IF (result == 0, int, stat,
                   (const char *path, struct stat *status), (path, status),
                   mc_uses_string (call, path), MC_FILLS (status))

   Each wrapper needs a line in functions.def.  */

#ifndef MEMCHECK_LIBC_WRAPPER_H
#define MEMCHECK_LIBC_WRAPPER_H

#include "libc/rules.h"

#define MC_PUBLIC __attribute__ ((visibility ("default")))

/* The function whose assembler name is NAME.  Under a name of its own it is
   out of reach of built-ins, `nonnull' and the redirections in headers.  */
#define MC_REAL(name) mc_real_##name
#define MC_DECLARE_REAL(type, name, parameters) \
  extern MC_PUBLIC type mc_real_##name parameters __asm__(#name)

/* The head of the definition of NAME's wrapper.  */
#define MC_WRAPPER(type, name, parameters) \
  MC_DECLARE_REAL (type, name, parameters); \
  MC_PUBLIC type __memcheck_##name parameters; \
  type __memcheck_##name parameters

/* Declare `call'.  This comes before anything else that the wrapper does.  It
   also saves the caller's registers in the frame, where the scans of other
   threads find them while this one waits.  */
#define MC_BEGIN(name) MC_BEGIN_AS (#name)
#define MC_BEGIN_AS(function) \
  struct mc_libc_call call[1]; \
  __builtin_unwind_init (); \
  mc_libc_begin (call, function, __builtin_frame_address (0))

/* A whole wrapper.  The rules that come before the call are the last
   arguments.  AFTER is an expression, which can use `result'.  */
#define MC_WRAP_THEN(after, type, name, parameters, arguments, ...) \
  MC_WRAPPER (type, name, parameters) \
  { \
    MC_BEGIN (name); \
    __VA_ARGS__; \
    type result = MC_REAL (name) arguments; \
    after; \
    return result; \
  }

/* The ranges of mc_fills are set if SUCCESS holds.  */
#define MC_WRAP_IF(success, ...) \
  MC_WRAP_THEN ((success) ? mc_has_filled (call) : (void)0, __VA_ARGS__)

/* They are always set.  */
#define MC_WRAP(...) MC_WRAP_THEN (mc_has_filled (call), __VA_ARGS__)

/* The same, for a function with no result.  */
#define MC_WRAP_VOID(name, parameters, arguments, ...) \
  MC_WRAPPER (void, name, parameters) \
  { \
    MC_BEGIN (name); \
    __VA_ARGS__; \
    MC_REAL (name) arguments; \
    mc_has_filled (call); \
  }

/* A function and its form for _FORTIFY_SOURCE, which takes the size of the
   destination as one more argument.  */
#define MC_LIST(...) __VA_ARGS__
#define MC_FORTIFIED_THEN(after, type, name, parameters, arguments, ...) \
  MC_WRAP_THEN (after, type, name, parameters, arguments, __VA_ARGS__) \
  MC_WRAP_THEN (after, type, __##name##_chk, \
                (MC_LIST parameters, size_t object_size), \
                (MC_LIST arguments, object_size), __VA_ARGS__)
#define MC_FORTIFIED(...) MC_FORTIFIED_THEN (mc_has_filled (call), __VA_ARGS__)

/* NAME, whose PARAMETERS end in `format' and are followed by `...', and VNAME,
   which takes a va_list.  Both give EXPRESSION, which can use `arguments'.  */
#define MC_WRAP_FORMATTED(name, vname, parameters, expression) \
  MC_WRAPPER (int, vname, (MC_LIST parameters, va_list arguments)) \
  { \
    MC_BEGIN (vname); \
    return expression; \
  } \
  MC_WRAPPER (int, name, (MC_LIST parameters, ...)) \
  { \
    MC_BEGIN (name); \
    va_list arguments; \
    va_start (arguments, format); \
    int result = expression; \
    va_end (arguments); \
    return result; \
  }

#endif
