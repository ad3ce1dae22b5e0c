## The ACSL front end, which knows nothing of GCC.

noinst_LTLIBRARIES += plugin/contracts/libacsl.la
plugin_contracts_libacsl_la_CPPFLAGS = -D_GNU_SOURCE
plugin_contracts_libacsl_la_LIBTOOLFLAGS = --tag=disable-static
plugin_contracts_libacsl_la_SHORTNAME = acsl

plugin_contracts_libacsl_la_SOURCES = \
  plugin/contracts/acsl/acsl.h \
  plugin/contracts/acsl/align.c \
  plugin/contracts/acsl/arena.c \
  plugin/contracts/acsl/arena.h \
  plugin/contracts/acsl/bounds.c \
  plugin/contracts/acsl/bounds.h \
  plugin/contracts/acsl/build.c \
  plugin/contracts/acsl/build.h \
  plugin/contracts/acsl/builtins.c \
  plugin/contracts/acsl/check.c \
  plugin/contracts/acsl/comments.c \
  plugin/contracts/acsl/comments.h \
  plugin/contracts/acsl/convert.c \
  plugin/contracts/acsl/definitions.c \
  plugin/contracts/acsl/lexer.c \
  plugin/contracts/acsl/lexer.h \
  plugin/contracts/acsl/lvalues.c \
  plugin/contracts/acsl/names.c \
  plugin/contracts/acsl/parse-clause.c \
  plugin/contracts/acsl/parse-term.c \
  plugin/contracts/acsl/parse-type.c \
  plugin/contracts/acsl/parser.h \
  plugin/contracts/acsl/ranges.c \
  plugin/contracts/acsl/ranges.h \
  plugin/contracts/acsl/rewrite.c \
  plugin/contracts/acsl/sets.c \
  plugin/contracts/acsl/states.c \
  plugin/contracts/acsl/syntax.h \
  plugin/contracts/acsl/term.h \
  plugin/contracts/acsl/type-term.c \
  plugin/contracts/acsl/typing.h \
  plugin/contracts/acsl/unit.c \
  plugin/contracts/acsl/unit.h
