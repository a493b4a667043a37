# What vienna's templates, pages and plugins can call. A site may define any of these anew.
filters() { phtml; }

phtml() {
  case " $PHTML_OPTIONS " in
    *[[:space:]]expand[[:space:]]*) __phtml "$PHTML_OPTIONS" "$@" | expand ;;
    *) __phtml "$PHTML_OPTIONS" "$@" ;;
  esac
}

expand() {
  local __chain="$__chain${1:--}"$'\n'
  eval "$(__template "$__chain" "$@")"
}

meta() { __meta "$1" "${2:-$FILE}"; }
title() { meta title "$@"; }
pubdate() { meta date "$@"; }
