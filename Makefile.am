## One Makefile builds everything.  Each folder adds its part in a local.mk.

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/rt -I$(srcdir)/rt/include

## The runtime walks frame pointers, and runs where lazy binding and lazily
## allocated thread-locals are unsafe: in signal handlers and inside malloc.
AM_CFLAGS = -std=gnu11 $(warning_flags) -U_FORTIFY_SOURCE -fvisibility=hidden \
  -fno-omit-frame-pointer -ftls-model=initial-exec -fno-plt

CLEANFILES = lint-include/*.h
EXTRA_DIST = .ci .clang-format .clang-tidy README.md debian doc examples \
  quickstart scripts

include plugin/local.mk
include plugin/driver/local.mk
include rt/local.mk
include plugin/contracts/acsl/local.mk
include gimple-interp/local.mk
include testsuite/local.mk

## backtrace.h lies among GCC's own headers, the rest of which confuse Clang.
.PHONY: lint
lint:
	@$(MKDIR_P) lint-include
	@cp "`$(CC) -print-file-name=include`"/backtrace*.h lint-include
	@LINT_CFLAGS="$(DEFS) $(interp_cppflags) -std=gnu11 -isystem lint-include" \
	  LINT_CXXFLAGS="$(DEFS) $(plugin_memcheck_la_CPPFLAGS) \
	    $(filter -std=%,$(plugin_memcheck_la_CXXFLAGS))" \
	  $(srcdir)/scripts/lint
