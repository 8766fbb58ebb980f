// The tokens of a small template language. Text is copied, and tags have tokens of their own.
lexer grammar TemplateLexer;

COMMENT    : '{#' ( COMMENT | . )*? '#}' -> skip ;
OPEN_VALUE : '{{' -> pushMode(TAG) ;
OPEN_TAG   : '{%' -> pushMode(TAG) ;
TEXT       : ~'{'+ | '{' ;

mode TAG;

CLOSE_VALUE : '}}' -> popMode ;
CLOSE_TAG   : '%}' -> popMode ;

IF     : 'if' ;
ELSE   : 'else' ;
FOR    : 'for' ;
IN     : 'in' ;
END    : 'end' ;
NOT    : 'not' ;
AND    : 'and' ;
OR     : 'or' ;
SAME   : '==' ;
JOIN   : '~' ;
BAR    : '|' ;
COMMA  : ',' ;
LPAREN : '(' ;
RPAREN : ')' ;
LIST   : '[' ;
UNLIST : ']' ;

NAME   : LETTER ( LETTER | [0-9] )* ;
STRING : '"' .*? '"' ;
BLANK  : [ \t\r\n]+ -> skip ;

fragment LETTER : [\p{L}_] ;
