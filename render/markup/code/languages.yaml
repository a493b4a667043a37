# files       extensions (with their dot) and whole names, in lower case
# programs    what a #! line may name
# line        a pattern for the marker of a line comment
# blocks      what opens and what closes a block comment
# literals    its kinds of string, from literals.ts; by default, those in either quote that end with their line
# grammar     highlight.js's name for it, where that differs
# traits      of comments: nested, spaced (a marker counts only after a space), line-start (only there);
#             of their markup: docstrings, roxygen, javadoc, xml-docs, haddock, pod

c: &c { files: .c .h, line: "//[/!]?", blocks: [["/*", "*/"]] }
actionscript: { <<: *c, files: .as }
arduino: { <<: *c, files: .ino, literals: double-line char }
cpp: { <<: *c, files: .cpp .cc .cxx .hpp .hh .hxx .cu, literals: cpp-raw double-line char }
csharp: { <<: *c, files: .cs, literals: raw-triple verbatim double-line char, traits: xml-docs }
d: { files: .d, line: "//[/!]?", blocks: [["/*", "*/"], ["/+", "+/"]], literals: double raw-backtick char }
dart: { <<: *c, files: .dart, literals: triple-double triple-single double-line single-line, traits: nested }
glsl: { <<: *c, files: .glsl .vert .frag }
go: { <<: *c, files: .go, literals: double-line raw-backtick char }
groovy:
  <<: *c
  files: .groovy .gradle jenkinsfile
  programs: groovy
  literals: triple-double triple-single double-line single-line
  traits: javadoc
haxe: { <<: *c, files: .hx }
java: { <<: *c, files: .java, literals: triple-double double-line char, traits: javadoc }
javascript:
  <<: *c
  files: .js .mjs .cjs .jsx
  programs: node nodejs bun
  literals: template double-line single-line regexp
kotlin: { <<: *c, files: .kt .kts, literals: raw-triple double-line char, traits: nested }
less: { <<: *c, files: .less, literals: url double-line single-line }
objectivec: { <<: *c, files: .m .mm }
processing: { <<: *c, files: .pde }
protobuf: { <<: *c, files: .proto }
qml: { <<: *c, files: .qml, literals: template double-line single-line regexp }
reasonml: { <<: *c, files: .re, literals: double char }
rust: { <<: *c, files: .rs, literals: hashes double char, traits: nested }
scala: { <<: *c, files: .scala .sbt, literals: raw-triple double-line char, traits: javadoc nested }
scss: { <<: *c, files: .scss, literals: url double-line single-line }
stylus: { <<: *c, files: .styl, literals: url double-line single-line }
swift: { <<: *c, files: .swift, programs: swift, literals: hashes triple-double double-line, traits: nested }
thrift: { <<: *c, files: .thrift }
typescript:
  <<: *c
  files: .ts .mts .cts .tsx
  programs: deno tsx ts-node
  literals: template double-line single-line regexp
vala: { <<: *c, files: .vala, literals: raw-triple double-line char }
verilog: { <<: *c, files: .v .sv }
json: { <<: *c, files: .json .jsonc .json5 }
php:
  {
    files: .php,
    programs: php,
    line: '//|#(?!\[)',
    blocks: [["/*", "*/"]],
    literals: html heredoc double single,
  }
css: { files: .css, blocks: [["/*", "*/"]], literals: url double-line single-line }
python:
  files: .py .pyi .pyw .bzl sconstruct
  programs: python pypy
  line: &hash "##(?!#)|#"
  literals: docstring double-line single-line
  traits: docstrings
awk: { files: .awk, programs: awk gawk mawk nawk, line: "#+", literals: double-line regexp }
bash:
  files: .sh .bash .zsh .ksh
  programs: sh bash dash zsh ksh ash
  line: *hash
  literals: shell-heredoc ansi-c shell-double raw-single
  traits: spaced
cmake: { files: .cmake cmakelists.txt, line: *hash, blocks: [["#[[", "]]"]], literals: long-bracket double }
coffeescript:
  files: .coffee .cson cakefile
  programs: coffee
  line: "#"
  blocks: [["###", "###"]]
  literals: triple-double triple-single ruby-double single heregex regexp
crystal: { files: .cr, programs: crystal, line: *hash, literals: heredoc ruby-double char percent regexp }
dockerfile:
  files: .dockerfile dockerfile containerfile
  line: *hash
  literals: shell-heredoc double-line single-line
  traits: spaced
elixir:
  files: .ex .exs
  programs: elixir
  line: *hash
  literals: triple-double triple-single sigil ruby-double single-line
gherkin: { files: .feature, line: *hash, literals: triple-double }
graphql: { files: .graphql .gql, line: *hash, literals: triple-double double-line }
ini: { files: .ini .cfg, line: "[#;]", literals: "" }
julia:
  files: .jl
  programs: julia
  line: *hash
  blocks: [["#=", "=#"]]
  literals: triple-double double char
  traits: nested
livescript:
  files: .ls
  line: *hash
  blocks: [["/*", "*/"]]
  literals: triple-double triple-single ruby-double single-line
makefile: { files: .mk .mak makefile gnumakefile, programs: make, line: *hash, literals: "" }
nim: { files: .nim, line: "##?", literals: raw-triple double-line char }
nix: { files: .nix, line: *hash, blocks: [["/*", "*/"]], literals: nix-indented double }
perl:
  files: .pl .pm .t
  programs: perl
  line: *hash
  blocks: [["=pod", "=cut"]]
  literals: data sigil heredoc substitution q double single regexp
  traits: pod
powershell:
  files: .ps1 .psm1
  programs: pwsh
  line: *hash
  blocks: [["<#", "#>"]]
  literals: here-string powershell-double raw-single
puppet: { files: .pp, line: *hash, literals: double single }
r: { files: .r, programs: rscript, line: "#+", literals: double single, traits: roxygen }
ruby:
  files: .rb .rake .gemspec rakefile gemfile
  programs: ruby
  line: *hash
  blocks: [["=begin", "=end"]]
  literals: data sigil heredoc percent ruby-double single regexp
tcl: { files: .tcl, programs: tclsh wish, line: *hash, literals: double-line }
terraform:
  { files: .tf .hcl, grammar: nix, line: *hash, blocks: [["/*", "*/"]], literals: heredoc double-line }
toml:
  { files: .toml, grammar: ini, line: *hash, literals: triple-double triple-single double-line single-line }
yaml: { files: .yaml .yml, line: *hash, literals: block-scalar yaml-double yaml-single, traits: spaced }
haskell:
  files: .hs
  programs: runghc runhaskell
  line: "--(?: ?[|^](?= ))?"
  blocks: [["{-", "-}"]]
  literals: char double-line
  traits: nested haddock
elm:
  files: .elm
  line: "--(?: ?[|^](?= ))?"
  blocks: [["{-", "-}"]]
  literals: triple-double char double-line
  traits: nested
purescript:
  files: .purs
  grammar: haskell
  line: "--(?: ?[|^](?= ))?"
  blocks: [["{-", "-}"]]
  literals: raw-triple char double-line
  traits: nested
ada: { files: .adb .ads, line: "--" }
applescript: { files: .applescript, programs: osascript, line: "--", blocks: [["(*", "*)"]] }
lua:
  files: .lua
  programs: lua luajit
  line: '---?(?!\[=*\[)'
  blocks: [["--[[", "]]"]]
  literals: long-bracket double-line single-line
moonscript: { files: .moon, line: "--", literals: long-bracket double-line single-line }
sql: { files: .sql, line: "--", blocks: [["/*", "*/"]], literals: raw-single double-line }
vhdl: { files: .vhd .vhdl, line: "--" }
clojure: { files: .clj .cljs .cljc .edn, programs: bb, line: ";+", literals: double }
lisp: { files: .lisp .lsp .el, programs: sbcl, line: ";+", literals: double }
scheme:
  files: .scm .ss .sld .rkt
  programs: guile csi racket
  line: ";+"
  blocks: [["#|", "|#"]]
  literals: double
  traits: nested
llvm: { files: .ll, line: ";+" }
x86asm: { files: .asm .nasm, line: ";+" }
wasm: { files: .wat, line: ";;+" }
erlang: { files: .erl .hrl, programs: escript, line: "%+", literals: sigil double single-line }
latex: { files: .tex .sty .cls, line: "%+", literals: "" }
matlab: { files: .matlab, programs: octave, line: "%+", blocks: [["%{", "%}"]] }
prolog: { files: .prolog .pro, programs: swipl, line: "%+", blocks: [["/*", "*/"]] }
delphi: { files: .pas .dpr, line: "//", blocks: [["(*", "*)"], ["{", "}"]], literals: single-line }
fsharp:
  files: .fs .fsx
  line: "///?"
  blocks: [["(*", "*)"]]
  literals: raw-triple verbatim double char
  traits: xml-docs nested
ocaml: { files: .ml .mli, programs: ocaml, blocks: [["(*", "*)"]], literals: double char, traits: nested }
sml: { files: .sml, blocks: [["(*", "*)"]], literals: double-line, traits: nested }
fortran: { files: .f90 .f95 .f03, line: "![!>]?" }
vbnet: { files: .vb .vbs, line: "'+", literals: double-line, traits: xml-docs }
vim: { files: .vim, line: '"', literals: "", traits: line-start }
dos: { files: .bat .cmd, line: '@?(?:rem|REM)\b', literals: "", traits: line-start }
html: { files: .html .htm, grammar: xml, blocks: [["<!--", "-->"]], literals: script }
xml: { files: .xml .xsl .xsd, blocks: [["<!--", "-->"]], literals: cdata }
vue:
  files: .vue .svelte
  grammar: xml
  line: "//"
  blocks: [["<!--", "-->"], ["/*", "*/"]]
  literals: template double-line single-line regexp
