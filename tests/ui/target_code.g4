grammar Versions;

statement : { version >= 2 }? 'yield' NAME | NAME ;

NAME  : [a-z]+ ;
BLANK : ' ' { skip(); } ;
