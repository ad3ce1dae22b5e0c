# usage: awk -v name=FUNCTION -v list=FILE -f mutate.awk SUBJECT.c
#
# Prints the subject as FUNCTION_0, then a copy for each way to change one
# operator outside its annotations, and last the table FUNCTION_versions.
# FILE gets a line for each mutant: its number, and what was changed.

function print_version(changed, text,    i) {
  printf "#define %s %s_%d\n#line 1 \"%s\"\n", name, name, count++, FILENAME
  for (i = 1; i <= NR; i++)
    print i == changed ? text : lines[i]
  print "#undef " name
}

# Each member of FAMILY that line NUMBER has, between two MARGINs, gives way to
# each other member.
function mutate(number, family, margin,    line, members, size, at, old, new, token) {
  line = lines[number]
  size = split(family, members)
  for (at = 1; at <= length(line); at++)
    for (old = 1; old <= size; old++) {
      token = margin members[old] margin
      if (substr(line, at, length(token)) != token)
        continue
      for (new = 1; new <= size; new++)
        if (new != old) {
          printf("%d %d:%d: %s for %s\n", count, number, at + length(margin),
                 members[new], members[old]) >list
          print_version(number, substr(line, 1, at - 1) margin members[new] \
                                margin substr(line, at + length(token)))
        }
    }
}

{
  lines[NR] = $0
  if (index($0, "/*")) in_comment = 1
  is_code[NR] = !in_comment
  if (index($0, "*/")) in_comment = 0
}

END {
  print "#include \"logic.h\""
  print_version(0, "")
  for (number = 1; number <= NR; number++)
    if (is_code[number]) {
      mutate(number, "+ - * / %", " ")
      mutate(number, "< <= > >= == !=", " ")
      mutate(number, "&& ||", " ")
      mutate(number, "++ --", "")
    }
  printf "__typeof__ (%s_0) *const %s_versions[] = {\n", name, name
  for (number = 0; number < count; number++)
    printf "  %s_%d,\n", name, number
  print "};"
}
