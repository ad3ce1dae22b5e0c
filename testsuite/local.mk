## The tests.

## A unit test is testsuite/unit/NAME.c, with its own main.  It is linked with
## all of the runtime's objects, so that it can call hidden functions.
LDADD = $(rt_libobjects_la_OBJECTS) -lbacktrace

## One line each: check_PROGRAMS += testsuite/unit/NAME
check_PROGRAMS =
check_PROGRAMS += testsuite/unit/heap
check_PROGRAMS += testsuite/unit/map
check_PROGRAMS += testsuite/unit/scans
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
check_PROGRAMS += testsuite/unit/signals
check_PROGRAMS += testsuite/unit/wrappers

check-local: $(check_PROGRAMS) memcheck-gcc
	@CC='$(CC)' MEMCHECK_UNIT_TESTS='$(check_PROGRAMS)' \
	  $(srcdir)/testsuite/run $(RUNTESTFLAGS)

CLEANFILES += testsuite/memcheck.log testsuite/memcheck.sum

clean-local:
	rm -rf testsuite/out

EXTRA_DIST += \
  testsuite/README.md \
  testsuite/config \
  testsuite/lib \
  testsuite/run \
  testsuite/memcheck.dg \
  testsuite/memcheck.driver \
  testsuite/memcheck.harness \
  testsuite/memcheck.unit \
  $(wildcard $(srcdir)/testsuite/unit/*.h)
