# What UNK's templates can call.
X() {
  local __chain="$__chain${1:--}"$'\n'
  eval "$(__template "$__chain" "$@")"
}

T() { head -n 1 "$F"; }
B() { tail -n +2 "$F"; }
c() { cat "$@"; }
q() { test "$@"; }
e() { echo "$@"; }
./lht() { lht "$@"; }
