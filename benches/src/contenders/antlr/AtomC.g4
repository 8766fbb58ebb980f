// AtomC as an ANTLR user would write it: with one rule for all operators, and nothing factored.
grammar AtomC;

unit : ( structDef | fnDef | varDef )* EOF ;

structDef : 'struct' ID '{' varDef* '}' ';' ;
varDef    : typeBase ID arrayDecl? ( ',' ID arrayDecl? )* ';' ;
fnDef     : ( typeBase '*'? | 'void' ) ID '(' ( fnParam ( ',' fnParam )* )? ')' block ;
fnParam   : typeBase ID arrayDecl? ;
typeBase  : 'int' | 'double' | 'char' | 'struct' ID ;
arrayDecl : '[' expr? ']' ;
block     : '{' ( varDef | stm )* '}' ;

stm : block
    | 'if' '(' expr ')' stm ( 'else' stm )?
    | 'while' '(' expr ')' stm
    | 'for' '(' expr? ';' expr? ';' expr? ')' stm
    | 'break' ';'
    | 'return' expr? ';'
    | expr? ';'
    ;

expr : ID '(' ( expr ( ',' expr )* )? ')'
     | expr '[' expr ']'
     | expr '.' ID
     | ( '-' | '!' ) expr
     | '(' typeBase arrayDecl? ')' expr
     | expr ( '*' | '/' ) expr
     | expr ( '+' | '-' ) expr
     | expr ( '<' | '<=' | '>' | '>=' ) expr
     | expr ( '==' | '!=' ) expr
     | expr '&&' expr
     | expr '||' expr
     | <assoc=right> expr '=' expr
     | '(' expr ')'
     | ( ID | INT | REAL | CHAR | STRING )
     ;

ID      : [a-zA-Z_] [a-zA-Z0-9_]* ;
INT     : '0x' [0-9a-fA-F]+ | [0-9]+ ;
REAL    : [0-9]+ ( '.' [0-9]+ POWER? | POWER ) ;
CHAR    : '\'' ( '\\' . | ~['\\] ) '\'' ;
STRING  : '"' ( '\\' . | ~["\\] )* '"' ;
COMMENT : ( '//' ~[\r\n]* | '/*' .*? '*/' ) -> skip ;
BLANK   : [ \t\r\n]+ -> skip ;

fragment POWER : [eE] [-+]? [0-9]+ ;
