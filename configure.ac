AC_PREREQ([2.69])
AC_INIT([memcheck], [0.1])
AC_CONFIG_SRCDIR([rt/abi.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.16 foreign nostdinc subdir-objects tar-ustar
                  -Wall -Wno-portability])
AM_MAINTAINER_MODE([enable])
AM_SILENT_RULES([yes])

AC_CANONICAL_HOST
AS_CASE([$host], [x86_64-*-linux-gnu], [],
  [AC_MSG_ERROR([memcheck supports only x86-64 GNU/Linux, not $host])])

# A plugin fits one release of GCC, and CC names it.  Its C++ driver has the
# same name with g++ for gcc.
AC_PROG_CC([gcc])
AS_IF([test -z "$CXX"],
  [CXX=`echo "$CC" | sed -n 's|gcc\([[^/]]*\)$|g++\1|p'`])
# GCC's headers are large, and -O2 would only slow the plugin's build down.
: ${CXXFLAGS="-g -O1"}
AC_PROG_CXX([g++])
AM_PROG_AS
# The default adds u, which a deterministic ar warns about.
: ${AR_FLAGS=cr}
AC_SUBST([ARFLAGS], [$AR_FLAGS])
AM_PROG_AR
LT_INIT([disable-static])
AC_SUBST([objdir])
AC_CHECK_TOOL([OBJCOPY], [objcopy])
AS_IF([test "$enable_shared" != yes],
  [AC_MSG_ERROR([a plugin is a shared object, so --disable-shared cannot work])])

AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#if !defined __GNUC__ || defined __clang__ || __GNUC__ < 11
#error
#endif
]])], [], [AC_MSG_ERROR([CC must be GCC 11 or later, and '$CC' is not])])
gcc_major=`$CC -dumpversion | sed 's/\..*//'`

AC_MSG_CHECKING([for the plugin headers of $CC])
AC_SUBST([gcc_plugin_includedir], [`$CC -print-file-name=plugin`/include])
AS_IF([test -f "$gcc_plugin_includedir/gcc-plugin.h"],
  [AC_MSG_RESULT([$gcc_plugin_includedir])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([the plugin headers of $CC are missing.
On Debian and Ubuntu, install gcc-$gcc_major-plugin-dev.])])

AC_LANG_PUSH([C++])
AC_MSG_CHECKING([whether $CXX compiles the plugin headers])
AS_IF([echo '#include "gcc-plugin.h"' \
       | $CXX $CPPFLAGS -isystem "$gcc_plugin_includedir" -fsyntax-only \
           -x c++ - >&AS_MESSAGE_LOG_FD 2>&1],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_FAILURE([$CXX cannot compile gcc-plugin.h.
On Debian and Ubuntu, install g++-$gcc_major and libgmp-dev.])])
AC_LANG_POP([C++])

AC_CHECK_LIB([backtrace], [backtrace_create_state], [:],
  [AC_MSG_ERROR([GCC's libbacktrace is missing.
On Debian and Ubuntu, install libgcc-$gcc_major-dev.])])

AC_CHECK_DECL([XXH3_128bits], [],
  [AC_MSG_ERROR([the header of xxHash 0.8 or later is missing.
On Debian and Ubuntu, install libxxhash-dev.])],
  [[#include <xxhash.h>]])

AC_ARG_VAR([FFI_CFLAGS], [C compiler flags that find ffi.h])
AC_ARG_VAR([FFI_LIBS], [linker flags for libffi])
: ${FFI_LIBS=-lffi}
AC_MSG_CHECKING([for libffi])
saved_CFLAGS=$CFLAGS saved_LIBS=$LIBS
CFLAGS="$CFLAGS $FFI_CFLAGS" LIBS="$FFI_LIBS $LIBS"
AC_LINK_IFELSE(
  [AC_LANG_PROGRAM([[#include <ffi.h>]], [[ffi_closure_free (0);]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([libffi is missing.
On Debian and Ubuntu, install libffi-dev.])])
CFLAGS=$saved_CFLAGS LIBS=$saved_LIBS

# GCC reads LIBDIR/gcc/TARGET/specs on top of its built-in specs.  A file in
# the version's own folder, one level down, would replace them instead.
gcc_home=`LC_ALL=C $CC -print-search-dirs | sed -n 's/^install: //p'`
AC_SUBST([gcc_specs], [`dirname "$gcc_home"`/specs])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [make compiler warnings errors])])
AC_SUBST([warning_flags], ['-Wall -Wextra'])
AS_IF([test "$enable_werror" = yes], [warning_flags="$warning_flags -Werror"])

# PACKAGE_NAME and its kin would clash with those of GCC's auto-host.h.
AC_CONFIG_COMMANDS_PRE([DEFS='-DMC_VERSION=\"$(VERSION)\"'])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
