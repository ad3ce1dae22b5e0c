## The plugin, memcheck.so.

pkglib_LTLIBRARIES = plugin/memcheck.la

## Some headers of rt/ have the names of GCC's, which must win.
plugin_memcheck_la_CPPFLAGS = -iquote $(srcdir)/plugin \
  -isystem $(gcc_plugin_includedir) -idirafter $(srcdir)/rt \
  -idirafter $(srcdir)/gimple-interp
plugin_memcheck_la_CXXFLAGS = -std=gnu++17 $(warning_flags) -fno-rtti \
  -fno-exceptions
plugin_memcheck_la_LIBADD = gimple-interp/libshape.la gimple-interp/libir.la \
  plugin/contracts/libacsl.la
plugin_memcheck_la_LDFLAGS = -module -avoid-version -shared
plugin_memcheck_la_LIBTOOLFLAGS = --tag=disable-static
plugin_memcheck_la_SHORTNAME = p

plugin_memcheck_la_SOURCES = \
  plugin/gcc-compat.h \
  plugin/ignore.cc \
  plugin/ignore.h \
  plugin/pass.cc \
  plugin/pass.h \
  plugin/plugin.cc \
  plugin/roots.cc \
  plugin/roots.h \
  plugin/settings.cc \
  plugin/settings.h \
  plugin/shape/analysis.cc \
  plugin/shape/analysis.h \
  plugin/shape/pictures.cc \
  plugin/shape/pictures.h \
  plugin/shape/verdicts.cc \
  plugin/shape/verdicts.h \
  plugin/contracts/body.cc \
  plugin/contracts/body.h \
  plugin/contracts/clauses.cc \
  plugin/contracts/clauses.h \
  plugin/contracts/code.cc \
  plugin/contracts/code.h \
  plugin/contracts/contracts.cc \
  plugin/contracts/contracts.h \
  plugin/contracts/logic.cc \
  plugin/contracts/memory.cc \
  plugin/contracts/monitor.cc \
  plugin/contracts/monitor.h \
  plugin/contracts/numbers.cc \
  plugin/contracts/places.cc \
  plugin/contracts/places.h \
  plugin/contracts/scope.cc \
  plugin/contracts/scope.h \
  plugin/contracts/source.cc \
  plugin/contracts/source.h \
  plugin/contracts/stores.cc \
  plugin/contracts/stores.h \
  plugin/contracts/terms.cc \
  plugin/contracts/terms.h \
  plugin/contracts/wrappers.cc \
  plugin/contracts/wrappers.h \
  plugin/export/annotations.cc \
  plugin/export/annotations.h \
  plugin/export/body.cc \
  plugin/export/body.h \
  plugin/export/calls.cc \
  plugin/export/export.cc \
  plugin/export/export.h \
  plugin/export/initializer.cc \
  plugin/export/initializer.h \
  plugin/export/ir-headers.h \
  plugin/export/layouts.cc \
  plugin/export/members.cc \
  plugin/export/memory.cc \
  plugin/export/namesakes.cc \
  plugin/export/namesakes.h \
  plugin/export/storage.cc \
  plugin/export/types.cc \
  plugin/export/types.h \
  plugin/export/unit-builder.cc \
  plugin/export/unit-builder.h \
  plugin/export/values.cc \
  plugin/instrument/allocas.cc \
  plugin/instrument/allocas.h \
  plugin/instrument/assembly.cc \
  plugin/instrument/assembly.h \
  plugin/instrument/bounds.cc \
  plugin/instrument/bounds.h \
  plugin/instrument/builder.cc \
  plugin/instrument/builder.h \
  plugin/instrument/captures.cc \
  plugin/instrument/captures.h \
  plugin/instrument/chunk-map.cc \
  plugin/instrument/chunk-map.h \
  plugin/instrument/known-calls.cc \
  plugin/instrument/known-calls.h \
  plugin/instrument/direction.cc \
  plugin/instrument/direction.h \
  plugin/instrument/emit.cc \
  plugin/instrument/emit.h \
  plugin/instrument/epochs.cc \
  plugin/instrument/epochs.h \
  plugin/instrument/escapes.cc \
  plugin/instrument/escapes.h \
  plugin/instrument/foreign.cc \
  plugin/instrument/foreign.h \
  plugin/instrument/front-end.cc \
  plugin/instrument/front-end.h \
  plugin/instrument/forwarding.cc \
  plugin/instrument/forwarding.h \
  plugin/instrument/globals.cc \
  plugin/instrument/globals.h \
  plugin/instrument/fill-tests.cc \
  plugin/instrument/fill-tests.h \
  plugin/instrument/hoist.cc \
  plugin/instrument/hoist.h \
  plugin/instrument/instrument.cc \
  plugin/instrument/instrument.h \
  plugin/instrument/keep-alive.cc \
  plugin/instrument/keep-alive.h \
  plugin/instrument/libc-names.cc \
  plugin/instrument/libc-names.h \
  plugin/instrument/libc.cc \
  plugin/instrument/libc.h \
  plugin/instrument/literals.cc \
  plugin/instrument/literals.h \
  plugin/instrument/locals.cc \
  plugin/instrument/locals.h \
  plugin/instrument/lookups.cc \
  plugin/instrument/lookups.h \
  plugin/instrument/loop-guard.cc \
  plugin/instrument/loop-guard.h \
  plugin/instrument/loop-state.cc \
  plugin/instrument/loop-state.h \
  plugin/instrument/marker.cc \
  plugin/instrument/marker.h \
  plugin/instrument/memory-state.cc \
  plugin/instrument/memory-state.h \
  plugin/instrument/merge.cc \
  plugin/instrument/merge.h \
  plugin/instrument/operators.cc \
  plugin/instrument/operators.h \
  plugin/instrument/origins.cc \
  plugin/instrument/origins.h \
  plugin/instrument/offsets.cc \
  plugin/instrument/offsets.h \
  plugin/instrument/padding.cc \
  plugin/instrument/padding.h \
  plugin/instrument/promises.cc \
  plugin/instrument/promises.h \
  plugin/instrument/promote.cc \
  plugin/instrument/promote.h \
  plugin/instrument/records.cc \
  plugin/instrument/records.h \
  plugin/instrument/reference.cc \
  plugin/instrument/reference.h \
  plugin/instrument/repeats.cc \
  plugin/instrument/repeats.h \
  plugin/instrument/runtime.cc \
  plugin/instrument/runtime.def \
  plugin/instrument/runtime.h \
  plugin/instrument/scopes.cc \
  plugin/instrument/scopes.h \
  plugin/instrument/shadow-rules.cc \
  plugin/instrument/shadow-rules.h \
  plugin/instrument/shadows.cc \
  plugin/instrument/shadows.h \
  plugin/instrument/slot-uses.cc \
  plugin/instrument/slot-uses.h \
  plugin/instrument/slots.cc \
  plugin/instrument/slots.h \
  plugin/instrument/strict.cc \
  plugin/instrument/strict.h \
  plugin/instrument/true-origins.cc \
  plugin/instrument/true-origins.h \
  plugin/instrument/unit.cc \
  plugin/instrument/unit.h \
  plugin/instrument/versions.cc \
  plugin/instrument/versions.h \
  plugin/instrument/uses.cc \
  plugin/instrument/uses.h
