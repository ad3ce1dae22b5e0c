#!/bin/sh
# usage: system-specs.sh install FILE SPECS
#        system-specs.sh uninstall FILE PLUGIN
#
# FILE is the specs file that GCC reads by itself.  There is only one, so it
# may be someone else's.  Ours names its plugin on the first line.

set -eu

action=$1 file=$2
mark='# memcheck specs for '

first_line() {
  if [ -f "$file" ] && [ ! -L "$file" ]; then head -n 1 "$file"; fi
}

case $action:$(first_line) in
  "install:$mark"*) ;;
  install:*)
    if [ -e "$file" ] || [ -L "$file" ]; then
      echo "error: $file exists and is not memcheck's, so it stays." >&2
      echo "Use memcheck-gcc, or append $3 to that file yourself." >&2
      exit 1
    fi
    ;;
  "uninstall:$mark$3") exec rm -f "$file" ;;
  *) exit 0 ;;
esac

# Renamed into place, so that no running gcc reads half of it.
install -D -m 644 "$3" "$file.memcheck"
mv -f "$file.memcheck" "$file"
echo "installed $file"
