## The IR, which the plugin writes, and the interpreter, which runs it.

interp_cppflags = -I$(srcdir)/gimple-interp $(AM_CPPFLAGS) $(FFI_CFLAGS)

noinst_LTLIBRARIES += gimple-interp/libir.la
gimple_interp_libir_la_CPPFLAGS = $(interp_cppflags)
gimple_interp_libir_la_LIBTOOLFLAGS = --tag=disable-static
gimple_interp_libir_la_SHORTNAME = ir

gimple_interp_libir_la_SOURCES = \
  gimple-interp/ir/builder.c \
  gimple-interp/ir/builder.h \
  gimple-interp/ir/format.c \
  gimple-interp/ir/format.h \
  gimple-interp/ir/ir.h \
  gimple-interp/ir/opcodes.c \
  gimple-interp/ir/opcodes.def \
  gimple-interp/ir/opcodes.h \
  gimple-interp/ir/print.c \
  gimple-interp/ir/print.h \
  gimple-interp/ir/validate-instruction.c \
  gimple-interp/ir/validate.c \
  gimple-interp/ir/validate.h

## The shape analysis, which runs in the plugin.
noinst_LTLIBRARIES += gimple-interp/libshape.la
gimple_interp_libshape_la_CPPFLAGS = $(interp_cppflags)
gimple_interp_libshape_la_LIBTOOLFLAGS = --tag=disable-static
gimple_interp_libshape_la_SHORTNAME = shape

gimple_interp_libshape_la_SOURCES = \
  gimple-interp/shape/access.c \
  gimple-interp/shape/calls.c \
  gimple-interp/shape/calls.h \
  gimple-interp/shape/dot-graph.c \
  gimple-interp/shape/dot-graph.h \
  gimple-interp/shape/dot-label.c \
  gimple-interp/shape/dot-label.h \
  gimple-interp/shape/dot.c \
  gimple-interp/shape/dot.h \
  gimple-interp/shape/exposure.c \
  gimple-interp/shape/exposure.h \
  gimple-interp/shape/flow.c \
  gimple-interp/shape/flow.h \
  gimple-interp/shape/fold.c \
  gimple-interp/shape/grammar.c \
  gimple-interp/shape/grammar.h \
  gimple-interp/shape/inputs.c \
  gimple-interp/shape/inputs.h \
  gimple-interp/shape/join.c \
  gimple-interp/shape/join.h \
  gimple-interp/shape/library.c \
  gimple-interp/shape/memory.c \
  gimple-interp/shape/memory.h \
  gimple-interp/shape/numbers.c \
  gimple-interp/shape/numbers.h \
  gimple-interp/shape/operate.c \
  gimple-interp/shape/picture.c \
  gimple-interp/shape/picture.h \
  gimple-interp/shape/recursion.c \
  gimple-interp/shape/recursion.h \
  gimple-interp/shape/run.c \
  gimple-interp/shape/run.h \
  gimple-interp/shape/search.c \
  gimple-interp/shape/search.h \
  gimple-interp/shape/shape.c \
  gimple-interp/shape/shape.h \
  gimple-interp/shape/state.c \
  gimple-interp/shape/state.h \
  gimple-interp/shape/step.c \
  gimple-interp/shape/step.h \
  gimple-interp/shape/summary.h \
  gimple-interp/shape/terms.c \
  gimple-interp/shape/terms.h \
  gimple-interp/shape/unfold.c

## The runner holds the whole runtime.  It exports malloc and the others that
## the runtime replaces, so that the libraries it opens use them too.
pkglibexec_PROGRAMS = gimple-interp/memcheck-interpret
gimple_interp_memcheck_interpret_CPPFLAGS = $(interp_cppflags)
## Vectorizing the copies of values would slow the dispatch loop down.
gimple_interp_memcheck_interpret_CFLAGS = $(AM_CFLAGS) -O2 -fno-tree-vectorize
gimple_interp_memcheck_interpret_LDFLAGS = -export-dynamic -Wl,-z,now \
  -Wl,-z,noexecstack -Wl,--exclude-libs,libbacktrace.a
gimple_interp_memcheck_interpret_LDADD = gimple-interp/libir.la \
  $(rt_libobjects_la_OBJECTS) -lbacktrace $(FFI_LIBS) -lm
gimple_interp_memcheck_interpret_SHORTNAME = vm

gimple_interp_memcheck_interpret_SOURCES = \
  gimple-interp/explore/areas.c \
  gimple-interp/explore/areas.h \
  gimple-interp/explore/board.c \
  gimple-interp/explore/board.h \
  gimple-interp/explore/classic.c \
  gimple-interp/explore/classic.h \
  gimple-interp/explore/contracts.c \
  gimple-interp/explore/contracts.h \
  gimple-interp/explore/counterexample.c \
  gimple-interp/explore/counterexample.h \
  gimple-interp/explore/director.c \
  gimple-interp/explore/director.h \
  gimple-interp/explore/explore.c \
  gimple-interp/explore/explore.h \
  gimple-interp/explore/footprints.c \
  gimple-interp/explore/footprints.h \
  gimple-interp/explore/frames.c \
  gimple-interp/explore/frames.h \
  gimple-interp/explore/heap-graph.c \
  gimple-interp/explore/heap-graph.h \
  gimple-interp/explore/images.c \
  gimple-interp/explore/images.h \
  gimple-interp/explore/input.c \
  gimple-interp/explore/input.h \
  gimple-interp/explore/operations.c \
  gimple-interp/explore/operations.h \
  gimple-interp/explore/outside.c \
  gimple-interp/explore/outside.h \
  gimple-interp/explore/races.c \
  gimple-interp/explore/races.h \
  gimple-interp/explore/records.h \
  gimple-interp/explore/request.c \
  gimple-interp/explore/request.h \
  gimple-interp/explore/schedules.c \
  gimple-interp/explore/schedules.h \
  gimple-interp/explore/search.c \
  gimple-interp/explore/search.h \
  gimple-interp/explore/shard.c \
  gimple-interp/explore/shard.h \
  gimple-interp/explore/shorten.c \
  gimple-interp/explore/shorten.h \
  gimple-interp/explore/state.c \
  gimple-interp/explore/state.h \
  gimple-interp/explore/threads.c \
  gimple-interp/explore/threads.h \
  gimple-interp/explore/values.c \
  gimple-interp/explore/values.h \
  gimple-interp/explore/visited.c \
  gimple-interp/explore/visited.h \
  gimple-interp/explore/worker.h \
  gimple-interp/vm/areas.c \
  gimple-interp/vm/areas.h \
  gimple-interp/vm/blocking.c \
  gimple-interp/vm/builtins/atomics.c \
  gimple-interp/vm/builtins/builtins.c \
  gimple-interp/vm/builtins/builtins.h \
  gimple-interp/vm/builtins/x86-lanes.h \
  gimple-interp/vm/builtins/x86.c \
  gimple-interp/vm/builtins/x86.def \
  gimple-interp/vm/bytecode.h \
  gimple-interp/vm/callback.c \
  gimple-interp/vm/calls.c \
  gimple-interp/vm/command.c \
  gimple-interp/vm/command.h \
  gimple-interp/vm/compile.c \
  gimple-interp/vm/compile.h \
  gimple-interp/vm/contexts.c \
  gimple-interp/vm/contexts.h \
  gimple-interp/vm/deadlock.c \
  gimple-interp/vm/exit.c \
  gimple-interp/vm/exit.h \
  gimple-interp/vm/foreign.h \
  gimple-interp/vm/frames.c \
  gimple-interp/vm/globals.c \
  gimple-interp/vm/globals.h \
  gimple-interp/vm/host.c \
  gimple-interp/vm/host.h \
  gimple-interp/vm/inputs.c \
  gimple-interp/vm/inputs.h \
  gimple-interp/vm/intrinsics.h \
  gimple-interp/vm/jump.c \
  gimple-interp/vm/jump.h \
  gimple-interp/vm/library.c \
  gimple-interp/vm/library.h \
  gimple-interp/vm/link.c \
  gimple-interp/vm/liveness.c \
  gimple-interp/vm/locks.c \
  gimple-interp/vm/lookup.c \
  gimple-interp/vm/machine.h \
  gimple-interp/vm/main.c \
  gimple-interp/vm/memory.c \
  gimple-interp/vm/memory.h \
  gimple-interp/vm/native.c \
  gimple-interp/vm/nest.c \
  gimple-interp/vm/nest.h \
  gimple-interp/vm/objects.c \
  gimple-interp/vm/objects.h \
  gimple-interp/vm/operate.h \
  gimple-interp/vm/operate/complex.c \
  gimple-interp/vm/operate/integer.c \
  gimple-interp/vm/operate/lane.c \
  gimple-interp/vm/operate/lane.h \
  gimple-interp/vm/operate/operate.c \
  gimple-interp/vm/operate/packed.c \
  gimple-interp/vm/operate/real.c \
  gimple-interp/vm/operate/real.h \
  gimple-interp/vm/ops.def \
  gimple-interp/vm/passing.c \
  gimple-interp/vm/passing.h \
  gimple-interp/vm/places.c \
  gimple-interp/vm/places.h \
  gimple-interp/vm/program.h \
  gimple-interp/vm/relay.c \
  gimple-interp/vm/run.c \
  gimple-interp/vm/schedule.c \
  gimple-interp/vm/schedule.h \
  gimple-interp/vm/select.c \
  gimple-interp/vm/semaphores.c \
  gimple-interp/vm/signals.c \
  gimple-interp/vm/signals.h \
  gimple-interp/vm/slots.c \
  gimple-interp/vm/slots.h \
  gimple-interp/vm/step.c \
  gimple-interp/vm/step.h \
  gimple-interp/vm/strays.c \
  gimple-interp/vm/strays.h \
  gimple-interp/vm/supervisor.c \
  gimple-interp/vm/supervisor.h \
  gimple-interp/vm/table.c \
  gimple-interp/vm/table.h \
  gimple-interp/vm/threads.c \
  gimple-interp/vm/threads.h \
  gimple-interp/vm/uses.c \
  gimple-interp/vm/uses.h \
  gimple-interp/vm/value.c \
  gimple-interp/vm/value.h \
  gimple-interp/vm/variadic.c \
  gimple-interp/vm/variadic.h \
  gimple-interp/vm/waits.c \
  gimple-interp/vm/waits.h
