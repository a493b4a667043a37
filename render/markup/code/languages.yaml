# files       extensions (with their dot) and whole names, in lower case
# programs    what a #! line may name
# line        a pattern for the marker of a line comment
# blocks      what opens and what closes a block comment
# grammar     highlight.js's name for it, where that differs
# traits      docstrings, heredocs (the shell's kind), roxygen, embeds (script and style count as its own)

c: &c { files: .c .h, line: "//[/!]?", blocks: [["/*", "*/"]] }
actionscript: { <<: *c, files: .as }
arduino: { <<: *c, files: .ino }
cpp: { <<: *c, files: .cpp .cc .cxx .hpp .hh .hxx .cu }
csharp: { <<: *c, files: .cs }
d: { <<: *c, files: .d, blocks: [["/*", "*/"], ["/+", "+/"]] }
dart: { <<: *c, files: .dart }
glsl: { <<: *c, files: .glsl .vert .frag }
go: { <<: *c, files: .go }
groovy: { <<: *c, files: .groovy .gradle jenkinsfile, programs: groovy }
haxe: { <<: *c, files: .hx }
java: { <<: *c, files: .java }
javascript: { <<: *c, files: .js .mjs .cjs .jsx, programs: node nodejs bun }
kotlin: { <<: *c, files: .kt .kts }
less: { <<: *c, files: .less }
objectivec: { <<: *c, files: .m .mm }
processing: { <<: *c, files: .pde }
protobuf: { <<: *c, files: .proto }
qml: { <<: *c, files: .qml }
reasonml: { <<: *c, files: .re }
rust: { <<: *c, files: .rs }
scala: { <<: *c, files: .scala .sbt }
scss: { <<: *c, files: .scss }
stylus: { <<: *c, files: .styl }
swift: { <<: *c, files: .swift, programs: swift }
thrift: { <<: *c, files: .thrift }
typescript: { <<: *c, files: .ts .mts .cts .tsx, programs: deno tsx ts-node }
vala: { <<: *c, files: .vala }
verilog: { <<: *c, files: .v .sv }
json: { <<: *c, files: .json .jsonc .json5 }
php: { <<: *c, files: .php, programs: php, line: "//|#(?!\\[)" }
css: { files: .css, blocks: [["/*", "*/"]] }

python: { files: .py .pyi .pyw .bzl sconstruct, programs: python pypy, line: "#", traits: docstrings }
awk: { files: .awk, programs: awk gawk mawk nawk, line: "#" }
bash: { files: .sh .bash .zsh .ksh, programs: sh bash dash zsh ksh ash, line: "#", traits: heredocs }
cmake: { files: .cmake cmakelists.txt, line: "#", blocks: [["#[[", "]]"]] }
coffeescript: { files: .coffee .cson cakefile, programs: coffee, line: "#", blocks: [["###", "###"]] }
crystal: { files: .cr, programs: crystal, line: "#" }
dockerfile: { files: .dockerfile dockerfile containerfile, line: "#", traits: heredocs }
elixir: { files: .ex .exs, programs: elixir, line: "#" }
gherkin: { files: .feature, line: "#" }
graphql: { files: .graphql .gql, line: "#" }
ini: { files: .ini .cfg, line: "[#;]" }
julia: { files: .jl, programs: julia, line: "#", blocks: [["#=", "=#"]] }
livescript: { files: .ls, line: "#", blocks: [["/*", "*/"]] }
makefile: { files: .mk .mak makefile gnumakefile, programs: make, line: "#" }
nim: { files: .nim, line: "##?" }
nix: { files: .nix, line: "#", blocks: [["/*", "*/"]] }
perl: { files: .pl .pm .t, programs: perl, line: "#", blocks: [["=pod", "=cut"]], traits: heredocs }
powershell: { files: .ps1 .psm1, programs: pwsh, line: "#", blocks: [["<#", "#>"]] }
puppet: { files: .pp, line: "#" }
r: { files: .r, programs: rscript, line: "#+(?=')|#", traits: roxygen }
ruby: { files: .rb .rake .gemspec rakefile gemfile, programs: ruby, line: "#", blocks: [["=begin", "=end"]] }
tcl: { files: .tcl, programs: tclsh wish, line: "#" }
terraform: { files: .tf .hcl, grammar: nix, line: "#", blocks: [["/*", "*/"]], traits: heredocs }
toml: { files: .toml, grammar: ini, line: "#" }
yaml: { files: .yaml .yml, line: "#" }

haskell:
  &haskell { files: .hs, programs: runghc runhaskell, line: "--(?: ?[|^](?= ))?", blocks: [["{-", "-}"]] }
elm: { <<: *haskell, files: .elm, programs: "" }
purescript: { <<: *haskell, files: .purs, programs: "", grammar: haskell }
ada: { files: .adb .ads, line: "--" }
applescript: { files: .applescript, programs: osascript, line: "--", blocks: [["(*", "*)"]] }
lua: { files: .lua, programs: lua luajit, line: "---?(?!\\[=*\\[)", blocks: [["--[[", "]]"]] }
moonscript: { files: .moon, line: "--" }
sql: { files: .sql, line: "--", blocks: [["/*", "*/"]] }
vhdl: { files: .vhd .vhdl, line: "--" }

clojure: { files: .clj .cljs .cljc .edn, programs: bb, line: ";+" }
lisp: { files: .lisp .lsp .el, programs: sbcl, line: ";+" }
scheme: { files: .scm .ss .sld .rkt, programs: guile csi racket, line: ";+", blocks: [["#|", "|#"]] }
llvm: { files: .ll, line: ";+" }
x86asm: { files: .asm .nasm, line: ";+" }
wasm: { files: .wat, line: ";;+" }

erlang: { files: .erl .hrl, programs: escript, line: "%+" }
latex: { files: .tex .sty .cls, line: "%+" }
matlab: { files: .matlab, programs: octave, line: "%+" }
prolog: { files: .prolog .pro, programs: swipl, line: "%+", blocks: [["/*", "*/"]] }

delphi: { files: .pas .dpr, line: "//", blocks: [["(*", "*)"], ["{", "}"]] }
fsharp: { files: .fs .fsx, line: "///?", blocks: [["(*", "*)"]] }
ocaml: { files: .ml .mli, programs: ocaml, blocks: [["(*", "*)"]] }
sml: { files: .sml, blocks: [["(*", "*)"]] }
fortran: { files: .f90 .f95 .f03, line: "![!>]?" }
vbnet: { files: .vb .vbs, line: "'+" }
vim: { files: .vim, line: '"' }
dos: { files: .bat .cmd, line: "@?(?:rem|REM)\\b" }

html: { files: .html .htm, grammar: xml, blocks: [["<!--", "-->"]] }
xml: { files: .xml .xsl .xsd, blocks: [["<!--", "-->"]] }
vue:
  { files: .vue .svelte, grammar: xml, line: "//", blocks: [["<!--", "-->"], ["/*", "*/"]], traits: embeds }
