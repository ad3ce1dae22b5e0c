## The tests.

## A unit test is testsuite/unit/NAME.c, with its own main.  It is linked with
## all of the runtime's objects, so that it can call hidden functions.
LDADD = $(rt_libobjects_la_OBJECTS) -lbacktrace

## One line each: check_PROGRAMS += testsuite/unit/NAME
check_PROGRAMS =
check_PROGRAMS += testsuite/unit/heap
check_PROGRAMS += testsuite/unit/map
check_PROGRAMS += testsuite/unit/scans
check_PROGRAMS += testsuite/unit/sieve
check_PROGRAMS += testsuite/unit/trace
check_PROGRAMS += testsuite/unit/api
check_PROGRAMS += testsuite/unit/unset
check_PROGRAMS += testsuite/unit/trap
check_PROGRAMS += testsuite/unit/stack
check_PROGRAMS += testsuite/unit/escape
check_PROGRAMS += testsuite/unit/access
check_PROGRAMS += testsuite/unit/excerpt
check_PROGRAMS += testsuite/unit/format
check_PROGRAMS += testsuite/unit/options
check_PROGRAMS += testsuite/unit/report
check_PROGRAMS += testsuite/unit/pools
check_PROGRAMS += testsuite/unit/suppressions
check_PROGRAMS += testsuite/unit/signals
check_PROGRAMS += testsuite/unit/wrappers
check_PROGRAMS += testsuite/unit/heap-hash
check_PROGRAMS += testsuite/unit/integer
check_PROGRAMS += testsuite/unit/contracts
check_PROGRAMS += testsuite/unit/state
check_PROGRAMS += testsuite/unit/state-model

## These show that the memory module stands alone.
testsuite_unit_state_LDADD = rt/libmemcheck-state.la
testsuite_unit_state_model_LDADD = rt/libmemcheck-state.la

## This one stands in for the rest of the interpreter.
check_PROGRAMS += testsuite/unit/operate
testsuite_unit_operate_CPPFLAGS = $(interp_cppflags)
testsuite_unit_operate_CFLAGS = $(AM_CFLAGS) -fwrapv
testsuite_unit_operate_SOURCES = \
  testsuite/unit/operate.c \
  gimple-interp/vm/operate/complex.c \
  gimple-interp/vm/operate/integer.c \
  gimple-interp/vm/operate/lane.c \
  gimple-interp/vm/operate/operate.c \
  gimple-interp/vm/operate/packed.c \
  gimple-interp/vm/operate/real.c

## These stand in for the compiler.
check_PROGRAMS += testsuite/unit/acsl
testsuite_unit_acsl_LDADD = plugin/contracts/libacsl.la
check_PROGRAMS += testsuite/unit/acsl-fuzz
testsuite_unit_acsl_fuzz_LDADD = plugin/contracts/libacsl.la

check_PROGRAMS += testsuite/unit/ir
testsuite_unit_ir_CPPFLAGS = $(interp_cppflags)
testsuite_unit_ir_LDADD = gimple-interp/libir.la $(LDADD)

check-local: $(check_PROGRAMS) memcheck-gcc
	@CC='$(CC)' MEMCHECK_UNIT_TESTS='$(check_PROGRAMS)' \
	  $(srcdir)/testsuite/run $(RUNTESTFLAGS)

## Benchmarks.  Each prints ratios that it has measured in one run.
EXTRA_PROGRAMS = testsuite/bench/push
testsuite_bench_push_LDADD = rt/libmemcheck-state.la
CLEANFILES += $(EXTRA_PROGRAMS)

.PHONY: bench bench-doc
bench-doc: bench_page = --page=$(srcdir)/doc/performance.md
bench bench-doc: all
	@CC='$(CC)' $(srcdir)/testsuite/bench/compare ./memcheck-gcc \
	  $(bench_page) $(BENCHFLAGS)
CLEANFILES += results.md performance.svg

.PHONY: bench-state
bench-state: all testsuite/bench/push
	@testsuite/bench/push
	@$(srcdir)/testsuite/bench/backtrack ./memcheck-gcc

.PHONY: bench-explore
bench-explore: all
	@$(srcdir)/testsuite/bench/explore ./memcheck-gcc

.PHONY: check-mutants
check-mutants: all
	@$(srcdir)/testsuite/mutation/run ./memcheck-gcc

CLEANFILES += testsuite/memcheck.log testsuite/memcheck.sum

clean-local:
	rm -rf testsuite/out

EXTRA_DIST += \
  testsuite/README.md \
  testsuite/bench/backtrack \
  testsuite/bench/explore \
  testsuite/bench/compare \
  testsuite/bench/fill.c \
  testsuite/bench/kernels \
  testsuite/bench/plot.py \
  testsuite/bench/threads.c \
  testsuite/bench/workload.h \
  testsuite/bench/workloads \
  testsuite/bench/sorted-set.c \
  testsuite/bench/sorted-set.pml \
  testsuite/config \
  testsuite/lib \
  testsuite/mutation \
  testsuite/run \
  testsuite/memcheck.dg \
  testsuite/memcheck.driver \
  testsuite/memcheck.harness \
  testsuite/memcheck.unit \
  $(wildcard $(srcdir)/testsuite/unit/*.h)
