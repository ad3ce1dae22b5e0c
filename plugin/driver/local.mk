## The specs, and the memcheck-gcc and memcheck-g++ wrappers.

driver_sources = \
  plugin/driver/gcc.specs.in \
  plugin/driver/generate.sh \
  plugin/driver/memcheck.pc.in \
  plugin/driver/wrapper.in \
  plugin/driver/wrapper.specs.in
EXTRA_DIST += $(driver_sources) plugin/driver/system-specs.sh
dist_man_MANS = doc/memcheck-gcc.1

generate_driver = CC='$(CC)' CXX='$(CXX)' version='$(VERSION)' \
  $(SHELL) $(srcdir)/plugin/driver/generate.sh
system_specs = $(SHELL) $(srcdir)/plugin/driver/system-specs.sh

## ./memcheck-gcc works from the build tree, with no install.
noinst_SCRIPTS = memcheck-gcc
CLEANFILES += memcheck-gcc memcheck-g++ plugin/gcc.specs plugin/wrapper.specs

memcheck-gcc: $(driver_sources) Makefile
	$(AM_V_GEN)DESTDIR= bindir=. specsdir='$(abs_builddir)/plugin' \
	  plugin='$(abs_builddir)/plugin/$(objdir)/memcheck.so' \
	  libdir='$(abs_builddir)/rt/$(objdir)' \
	  archive='$(abs_builddir)/rt/libmemcheck.a' \
	  runner='$(abs_builddir)/gimple-interp/memcheck-interpret' \
	  includedir='$(abs_srcdir)/rt/include' $(generate_driver)

## Written while installing, so that `make install prefix=DIR' is right too.
install-exec-local:
	DESTDIR='$(DESTDIR)' bindir='$(bindir)' specsdir='$(pkglibdir)' \
	  plugin='$(pkglibdir)/memcheck.so' libdir='$(libdir)' \
	  archive='$(libdir)/libmemcheck.a' includedir='$(includedir)' \
	  pkgconfigdir='$(libdir)/pkgconfig' \
	  runner='$(pkglibexecdir)/memcheck-interpret' $(generate_driver)

.PHONY: install-gcc
install-gcc: install
	$(system_specs) install '$(DESTDIR)$(gcc_specs)' \
	  '$(DESTDIR)$(pkglibdir)/gcc.specs'

uninstall-local:
	$(system_specs) uninstall '$(DESTDIR)$(gcc_specs)' \
	  '$(pkglibdir)/memcheck.so'
	rm -f '$(DESTDIR)$(bindir)/memcheck-gcc' \
	  '$(DESTDIR)$(bindir)/memcheck-g++' \
	  '$(DESTDIR)$(libdir)/pkgconfig/memcheck.pc' \
	  '$(DESTDIR)$(pkglibdir)/gcc.specs' \
	  '$(DESTDIR)$(pkglibdir)/wrapper.specs'
