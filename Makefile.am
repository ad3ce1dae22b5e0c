## One Makefile builds everything.  Each folder adds its part in a local.mk.

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/rt -I$(srcdir)/rt/include

## The runtime walks frame pointers, and runs where lazy binding and lazily
## allocated thread-locals are unsafe: in signal handlers and inside malloc.
AM_CFLAGS = -std=gnu11 $(WARNINGS) -U_FORTIFY_SOURCE -fvisibility=hidden \
  -fno-omit-frame-pointer -ftls-model=initial-exec -fno-plt

CLEANFILES =
EXTRA_DIST = .clang-format

include plugin/local.mk
include plugin/driver/local.mk
include rt/local.mk
include testsuite/local.mk
