## The runtime, libmemcheck.

## Each file is compiled once, as PIC, for the shared library, the archive and
## the unit tests.
noinst_LTLIBRARIES = rt/libobjects.la
rt_libobjects_la_LIBTOOLFLAGS = --tag=disable-static
rt_libobjects_la_SHORTNAME = rt

lib_LTLIBRARIES = rt/libmemcheck.la
rt_libmemcheck_la_SOURCES =
rt_libmemcheck_la_LIBADD = rt/libobjects.la -lbacktrace
rt_libmemcheck_la_LDFLAGS = -version-info 0 -Wl,-z,now -Wl,-z,nodelete \
  -Wl,-z,noexecstack -Wl,-Bsymbolic-functions -Wl,--exclude-libs,libbacktrace.a

rt_libobjects_la_SOURCES = \
  rt/abi.h \
  rt/access.h \
  rt/chunk.h \
  rt/heap.h \
  rt/libc/functions.def \
  rt/options.h \
  rt/report/report.h \
  rt/stack.h \
  rt/trace.h \
  rt/unset.h
