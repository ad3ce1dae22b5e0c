# Prints a C file with one random change to a statement.  SEED chooses it.

function replace_some(text, pattern, replacement,    starts, lengths, count, done, pick) {
  for (done = 0; match(substr(text, done + 1), pattern); done += RSTART + RLENGTH - 1) {
    starts[++count] = done + RSTART
    lengths[count] = RLENGTH
  }
  if (!count)
    return text
  pick = 1 + random(count)
  return substr(text, 1, starts[pick] - 1) replacement substr(text, starts[pick] + lengths[pick])
}

# Park and Miller's generator, since each awk has its own rand.
function random(limit) {
  state = state * 16807 % 2147483647
  return int(state / 16) % limit
}

function is_simple(text) {
  return text ~ /^ +[^ ].*;$/ && text !~ /^ +(struct|int|return)[ ;]/ && text !~ /abort/
}

# Gives whether the change that it tried at line AT applies there.
function mutate(at,    text, way) {
  if (!is_code[at])
    return 0
  text = lines[at]
  way = random(8)
  if (way == 0 && is_simple(text))
    lines[at] = ";"
  else if (way == 1 && is_simple(text))
    lines[at] = "{" text text "}"
  else if (way == 2 && lines[at - 1] !~ /([)]|else)$/ && is_simple(text) && is_simple(lines[at + 1])) {
    lines[at] = lines[at + 1]
    lines[at + 1] = text
  } else if (way == 3 && text ~ /^ +[^ (][^(,]* = [^,]*;$/)
    sub(/ = .*/, " = 0;", lines[at])
  else if (way == 4 && text ~ /^ +[^ (][^(]* = .*;$/)
    lines[at] = replace_some(text, "->next;", ";")
  else if (way == 5)
    lines[at] = replace_some(text, "->next", "->next->next")
  else if (way == 6 && lines[at + 1] !~ /abort/ && sub(/if \(/, "if (!(", lines[at]))
    sub(/\)$/, "))", lines[at])
  else if (way == 7 && is_simple(text))
    lines[at] = "{ if (unknown ()) " text "}"
  return lines[at] != text
}

{
  sub(/ *\/\* \{ dg-.*/, "")
  lines[NR] = $0
  is_code[NR] = /^[{]/ ? lines[NR - 1] ~ /[)]$/ : is_code[NR - 1] && !/^[}]/
}

END {
  state = 1 + SEED * 7919
  while (!mutate(1 + random(NR)))
    continue
  for (i = 1; i <= NR; i++)
    print lines[i]
}
