## The plugin, memcheck.so.

pkglib_LTLIBRARIES = plugin/memcheck.la

## Some headers of rt/ have the names of GCC's, which must win.
plugin_memcheck_la_CPPFLAGS = -iquote $(srcdir)/plugin \
  -isystem $(gcc_plugin_includedir) -idirafter $(srcdir)/rt
plugin_memcheck_la_CXXFLAGS = -std=gnu++17 $(warning_flags) -fno-rtti \
  -fno-exceptions
plugin_memcheck_la_LDFLAGS = -module -avoid-version -shared
plugin_memcheck_la_LIBTOOLFLAGS = --tag=disable-static
plugin_memcheck_la_SHORTNAME = p

plugin_memcheck_la_SOURCES =
