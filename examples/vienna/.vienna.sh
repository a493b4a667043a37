SITE="Harbour Notes"

# Newest first.
sort_items() {
  while read -r page; do echo "$(pubdate "$page") $page"; done | sort -r | cut -d ' ' -f 2-
}

index_item() {
  echo "<li><a href=\"${1%.htm}/\">$(title)</a> <small>$(pubdate)</small></li>"
}
