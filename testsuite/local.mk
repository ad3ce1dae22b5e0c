## The tests.

## A unit test is testsuite/unit/NAME.c, with its own main.  It is linked with
## all of the runtime's objects, so that it can call hidden functions.
LDADD = $(rt_libobjects_la_OBJECTS) -lbacktrace

## One line each: check_PROGRAMS += testsuite/unit/NAME
check_PROGRAMS =

TESTS = $(check_PROGRAMS)
