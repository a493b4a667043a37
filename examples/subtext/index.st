% One source, two outputs: / and /index.gmi.
%so .macros

.h1 Making tea

Warm the pot, then add
.spoons 3 .
Steep it for
.em four minutes .

..ul
#for tea in Assam Keemun Sencha; do
.li $$tea
#done
..

.a index.gmi The same page as gemtext
