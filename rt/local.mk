## The runtime, libmemcheck.

## Each file is compiled once, as PIC, for the shared library, the archive and
## the unit tests.
noinst_LTLIBRARIES = rt/libobjects.la
rt_libobjects_la_LIBTOOLFLAGS = --tag=disable-static
rt_libobjects_la_SHORTNAME = rt

lib_LTLIBRARIES = rt/libmemcheck.la
rt_libmemcheck_la_SOURCES =
rt_libmemcheck_la_LIBADD = rt/libobjects.la -lbacktrace
rt_libmemcheck_la_LDFLAGS = -shared -version-info 0 -Wl,-z,now \
  -Wl,-z,nodelete -Wl,-z,noexecstack -Wl,-Bsymbolic-functions \
  -Wl,--exclude-libs,libbacktrace.a

## The archive holds one object, libbacktrace included.  So any use brings in
## the whole runtime, and no private name can clash with the program's.
lib_LIBRARIES = rt/libmemcheck.a
rt_libmemcheck_a_SOURCES =
rt_libmemcheck_a_LIBADD = rt/whole.o
CLEANFILES += rt/whole.o

rt/whole.o: rt/libobjects.la
	$(AM_V_GEN)$(CC) -r -o $@ -Wl,--whole-archive rt/$(objdir)/libobjects.a \
	  -Wl,--no-whole-archive -lbacktrace
	$(AM_V_at)$(OBJCOPY) --localize-hidden -w -L 'backtrace_*' $@

rt_libobjects_la_SOURCES = \
  rt/abi.h \
  rt/access.h \
  rt/api.c \
  rt/cache.c \
  rt/cache.h \
  rt/chunk.h \
  rt/heap.c \
  rt/heap.h \
  rt/kernel.h \
  rt/leak.c \
  rt/libc/format.c \
  rt/libc/format.h \
  rt/libc/functions.def \
  rt/libc/io.c \
  rt/libc/malloc.c \
  rt/libc/memory.c \
  rt/libc/printf.c \
  rt/libc/quick.h \
  rt/libc/rules.c \
  rt/libc/rules.h \
  rt/libc/scanf.c \
  rt/libc/search.c \
  rt/libc/stdio.c \
  rt/libc/stream.h \
  rt/libc/string.c \
  rt/libc/table.c \
  rt/libc/table.h \
  rt/libc/wrapper.h \
  rt/map.c \
  rt/map.h \
  rt/options.c \
  rt/options.h \
  rt/quarantine.c \
  rt/quarantine.h \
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
  rt/report/mapped.c \
  rt/report/mapped.h \
  rt/report/module.c \
  rt/report/module.h \
  rt/report/report.c \
  rt/report/report.h \
  rt/report/seen.c \
  rt/report/seen.h \
  rt/report/signal-stack.c \
  rt/report/signals.c \
  rt/report/signals.h \
  rt/report/spelling.c \
  rt/report/spelling.h \
  rt/report/text.c \
  rt/report/text.h \
  rt/roots.c \
  rt/roots.h \
  rt/scan.c \
  rt/scan.h \
  rt/slab.c \
  rt/slab.h \
  rt/space.c \
  rt/space.h \
  rt/stack.h \
  rt/start.c \
  rt/trace.c \
  rt/trace.h \
  rt/trie.c \
  rt/trie.h \
  rt/unset.h \
  rt/world.c \
  rt/world.h
