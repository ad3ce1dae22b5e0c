## The runtime, libmemcheck.

## Each file is compiled once, as PIC, for the shared library, the archive and
## the unit tests.
noinst_LTLIBRARIES = rt/libobjects.la
rt_libobjects_la_LIBTOOLFLAGS = --tag=disable-static
rt_libobjects_la_SHORTNAME = rt
## Leaves are never on a trace, and the hottest entry points are leaves.
## Gathering two words in a vector takes longer than storing each.
rt_libobjects_la_CFLAGS = $(AM_CFLAGS) -momit-leaf-frame-pointer \
  -fno-tree-slp-vectorize

lib_LTLIBRARIES = rt/libmemcheck.la
rt_libmemcheck_la_SOURCES =
rt_libmemcheck_la_LIBADD = rt/libobjects.la -lbacktrace
rt_libmemcheck_la_LDFLAGS = -shared -version-info 0 -Wl,-z,now \
  -Wl,-z,nodelete -Wl,-z,noexecstack \
  -Wl,--exclude-libs,libbacktrace.a

## The archive holds one object, libbacktrace included, and that of loader.c.
## So any use brings in the whole runtime, and no private name can clash with
## the program's.
lib_LIBRARIES = rt/libmemcheck.a
rt_libmemcheck_a_SOURCES = rt/contracts/loader.c
rt_libmemcheck_a_CFLAGS = $(AM_CFLAGS) -fPIC
rt_libmemcheck_a_LIBADD = rt/whole.o
CLEANFILES += rt/whole.o

whole_objects = $(foreach each,$(filter-out %loader.lo, \
  $(rt_libobjects_la_OBJECTS)),$(dir $(each))$(objdir)/$(notdir $(each:.lo=.o)))

rt/whole.o: rt/libobjects.la
	$(AM_V_GEN)$(CC) -r -o $@ $(whole_objects) -lbacktrace
	$(AM_V_at)$(OBJCOPY) --localize-hidden -w -L 'backtrace_*' $@

include_HEADERS = rt/include/memcheck.h
pkginclude_HEADERS = rt/include/memcheck/compat.h rt/include/memcheck/state.h
## These come before the C library's headers of the same names.
libcincludedir = $(pkgincludedir)/libc
libcinclude_HEADERS = rt/include/memcheck/libc/obstack.h

## The memory module needs nothing else of the runtime, which shares its core.
state_core_sources = \
  rt/state/graph.c \
  rt/state/graph.h \
  rt/state/hash.h \
  rt/state/journal.h \
  rt/state/paths.c \
  rt/state/paths.h \
  rt/state/pool.c \
  rt/state/pool.h

lib_LTLIBRARIES += rt/libmemcheck-state.la
rt_libmemcheck_state_la_LDFLAGS = -version-info 0 -no-undefined
rt_libmemcheck_state_la_SOURCES = \
  $(state_core_sources) \
  rt/state/areas.c \
  rt/state/areas.h \
  rt/state/cells.c \
  rt/state/state.c \
  rt/state/values.c \
  rt/state/values.h

rt_libobjects_la_SOURCES = \
  rt/abi.h \
  rt/access.c \
  rt/access.h \
  rt/api.c \
  rt/bitmap.c \
  rt/bitmap.h \
  rt/cache.c \
  rt/cache.h \
  rt/choices.c \
  rt/choices.h \
  rt/chunk.h \
  rt/compiler.h \
  rt/contracts/abi.h \
  rt/contracts/activation.c \
  rt/contracts/activation.h \
  rt/contracts/assigns.c \
  rt/contracts/assigns.h \
  rt/contracts/failure.c \
  rt/contracts/failure.h \
  rt/contracts/gmp-library.c \
  rt/contracts/gmp-library.h \
  rt/contracts/integer.c \
  rt/contracts/integer.h \
  rt/contracts/loader.c \
  rt/contracts/predicates.c \
  rt/contracts/snapshot.c \
  rt/contracts/snapshot.h \
  rt/contracts/thread-record.c \
  rt/contracts/thread-record.h \
  rt/cxx.c \
  rt/cxx.h \
  rt/diagnose.c \
  rt/diagnose.h \
  rt/escape.c \
  rt/escape.h \
  rt/expose.c \
  rt/expose.h \
  rt/guest.h \
  rt/heap.c \
  rt/heap.h \
  rt/kernel.h \
  rt/leak.c \
  rt/libc/answer.c \
  rt/libc/answer.h \
  rt/libc/file.c \
  rt/libc/format.c \
  rt/libc/format.h \
  rt/libc/functions.def \
  rt/libc/harmless.def \
  rt/libc/io.c \
  rt/libc/malloc.c \
  rt/libc/memory.c \
  rt/libc/multibyte.c \
  rt/libc/number.c \
  rt/libc/printf.c \
  rt/libc/process.c \
  rt/libc/quick.h \
  rt/libc/rules.c \
  rt/libc/rules.h \
  rt/libc/scanf.c \
  rt/libc/search.c \
  rt/libc/sort.c \
  rt/libc/stdio.c \
  rt/libc/stream.h \
  rt/libc/string.c \
  rt/libc/table.c \
  rt/libc/table.h \
  rt/libc/thread.c \
  rt/libc/time.c \
  rt/libc/wrapper.h \
  rt/map.c \
  rt/map.h \
  rt/masks.h \
  rt/mirror.c \
  rt/mirror.h \
  rt/nondet.def \
  rt/numbers.h \
  rt/options.c \
  rt/options.h \
  rt/partial.c \
  rt/partial.h \
  rt/pools/lookup.c \
  rt/pools/obstack.c \
  rt/pools/pools.h \
  rt/pools/tables.h \
  rt/pools/update.c \
  rt/quarantine.c \
  rt/quarantine.h \
  rt/query.c \
  rt/query.h \
  rt/reach.c \
  rt/reach.h \
  rt/replay.c \
  rt/replay.h \
  rt/report/buffer.c \
  rt/report/buffer.h \
  rt/report/compose.c \
  rt/report/diagnostic.c \
  rt/report/diagnostic.h \
  rt/report/excerpt.c \
  rt/report/excerpt.h \
  rt/report/exclusive.c \
  rt/report/exclusive.h \
  rt/report/frames.c \
  rt/report/frames.h \
  rt/report/log.c \
  rt/report/log.h \
  rt/report/mapped.c \
  rt/report/mapped.h \
  rt/report/module.c \
  rt/report/module.h \
  rt/report/report.c \
  rt/report/report.h \
  rt/report/sarif.c \
  rt/report/sarif.h \
  rt/report/seen.c \
  rt/report/seen.h \
  rt/report/settled.c \
  rt/report/settled.h \
  rt/report/signal-stack.c \
  rt/report/signals.c \
  rt/report/signals.h \
  rt/report/spelling.c \
  rt/report/spelling.h \
  rt/report/summary.c \
  rt/report/summary.h \
  rt/report/suppressions-file.c \
  rt/report/suppressions.c \
  rt/report/suppressions.h \
  rt/report/text.c \
  rt/report/text.h \
  rt/ring.c \
  rt/ring.h \
  rt/roots.c \
  rt/roots.h \
  rt/scan.c \
  rt/scan.h \
  rt/sieve.c \
  rt/sieve.h \
  rt/slab.c \
  rt/slab.h \
  rt/space.c \
  rt/space.h \
  rt/stack-bounds.c \
  rt/stack.c \
  rt/stack.h \
  rt/start.c \
  $(state_core_sources) \
  rt/static.c \
  rt/static.h \
  rt/strict.c \
  rt/thread-state.c \
  rt/trace.c \
  rt/trace.h \
  rt/trap-full.c \
  rt/trap-quick.c \
  rt/trap.S \
  rt/trap.h \
  rt/trie.c \
  rt/trie.h \
  rt/unset.c \
  rt/unset.h \
  rt/values.c \
  rt/world.c \
  rt/world.h
