#!/bin/sh
# Writes memcheck-gcc, memcheck-g++ and their specs, for the build tree or for
# an installation.  The environment says where each part will be at run time.
# DESTDIR is put before the files that are written, and is in none of them.

set -eu

: "${CC:?}" "${CXX:?}" "${bindir:?}" "${specsdir:?}"
: "${plugin:?}" "${libdir:?}" "${archive:?}" "${includedir:?}" "${runner:?}"
templates=$(dirname "$0")

for path in "$specsdir" "$plugin" "$libdir" "$archive" "$includedir" \
  "$runner"; do
  case $path in
    *[[:space:]]* | *[\\%{}\;:\|\&\#\'\<\>]*)
      echo "error: '$path' has a character that GCC's specs cannot hold" >&2
      exit 1
      ;;
  esac
done

# A switch in a spec's condition needs a backslash before most punctuation.
plugin_pattern=$(echo "$plugin" | sed 's|[^-[:alnum:]_+=,.@]|\\\\&|g')

case $libdir in
  /usr/lib | /usr/lib64 | /usr/lib/x86_64-linux-gnu) search='' driver_search='' ;;
  *)
    search="-L$libdir -rpath $libdir"
    driver_search="-Xlinker -rpath -Xlinker $libdir"
    ;;
esac

# fill TEMPLATE FILE MODE [SED-ARGUMENT...]
fill() {
  template=$templates/$1 file=${DESTDIR-}$2 mode=$3
  shift 3
  mkdir -p "$(dirname "$file")"
  sed -e "s|@plugin@|$plugin|g" -e "s|@plugin_pattern@|$plugin_pattern|g" \
    -e "s|@libdir@|$libdir|g" -e "s|@search@|$search|g" \
    -e "s|@driver_search@|$driver_search|g" \
    -e "s|@archive@|$archive|g" -e "s|@includedir@|$includedir|g" \
    -e "s|@specsdir@|$specsdir|g" -e "s|@runner@|$runner|g" \
    "$@" "$template" >"$file.new"
  chmod "$mode" "$file.new"
  mv -f "$file.new" "$file"
}

# wrap NAME PROGRAM [ARGUMENT...]
# The plugin fits this compiler alone, whatever PATH holds later.
wrap() {
  name=$1 program=$(command -v "$2")
  shift 2
  fill wrapper.in "$bindir/$name" 755 -e "s|@compiler@|$program${*:+ $*}|"
}

fill gcc.specs.in "$specsdir/gcc.specs" 644
fill wrapper.specs.in "$specsdir/wrapper.specs" 644
if [ -n "${pkgconfigdir-}" ]; then
  fill memcheck.pc.in "$pkgconfigdir/memcheck.pc" 644 \
    -e "s|@version@|${version:?}|"
fi
# shellcheck disable=SC2086 # A compiler can be several words.
wrap memcheck-gcc $CC && wrap memcheck-g++ $CXX
