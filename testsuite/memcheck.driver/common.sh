# shellcheck shell=bash
# What the driver's tests share.  A test fails at its first failing command.

set -Eeuo pipefail
trap 'echo "line $LINENO, called from ${BASH_LINENO[0]}: $BASH_COMMAND" >&2' ERR

builddir=${MEMCHECK_BUILDDIR:?}
read -ra gcc <<<"${CC:?}"

# Installs and uninstalls take turns, since libtool may write to the build tree.
# The specs that `install-gcc' writes are never those of the real GCC.
make_target() {
  flock "$builddir/testsuite/out" make -s -C "$builddir" \
    gcc_specs="$PWD/gcc/specs" DESTDIR= "$@"
}

# make_in PREFIX TARGET... overrides each folder that configure can have set.
make_in() {
  local prefix=$1
  shift
  make_target prefix="$prefix" exec_prefix="$prefix" bindir="$prefix/bin" \
    libdir="$prefix/lib" libexecdir="$prefix/libexec" \
    includedir="$prefix/include" mandir="$prefix/share/man" "$@"
}

# A command after ! would not end the test.
fails() {
  if "$@"; then return 1; fi
}

# Prints what the driver would run, with no name that differs between runs.
plan() {
  "$@" -### 2>&1 | sed -En 's|/cc[[:alnum:]]{6}\.|/TEMP.|g; s/"//g; /^ /p'
}

plain_gcc() {
  "${gcc[@]}" "$@"
}

# Expects the program that was built from faulty.c to be caught.
expect_report() {
  local status=0
  "$1" 2>report || status=$?
  grep -q '^faulty.c:6:.*\[memcheck:use-after-free\]' report
  test "$status" = 70
}

# ends_with STATUS PATTERN COMMAND... looks for PATTERN in both streams, whose
# lines are joined by spaces.  It leaves them in the file `output'.
ends_with() {
  local status=0
  "${@:3}" >output 2>&1 || status=$?
  cat output >&2
  test "$status" = "$1"
  [[ $(tr '\n' ' ' <output) =~ $2 ]]
}

cat >faulty.c <<'END'
#include <stdlib.h>
int main (void)
{
  int *volatile p = calloc (1, sizeof *p);
  free (p);
  return *p;
}
END

cat >correct.c <<'END'
#include <memcheck.h>
int main (void) { return 0; }
END
