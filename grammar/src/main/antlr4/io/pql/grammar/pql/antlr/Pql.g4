// PQL 0.4, plus `?` parameters and `as` names.
//
// The grammar is looser than the language where that buys a better message: any word may name an
// attribute or a function, and operators chain freely. PqlTreeBuilder and the analyzer narrow it.
grammar Pql;

statement
    : (selectClause | deleteClause)? whereClause? groupClause? orderClause? limitClause?
      offsetClause? ';'? EOF
    ;

selectClause : SELECT selectItem (',' selectItem)* ;
deleteClause : DELETE NAME? ;
whereClause  : WHERE expression ;
groupClause  : GROUP BY expression (',' expression)* ;
orderClause  : ORDER BY sortItem (',' sortItem)* ;
limitClause  : LIMIT bound (',' bound)* ;
offsetClause : OFFSET bound (',' bound)* ;

selectItem
    : SCOPE? '*'                                # star
    | expression (AS (word | STRING))?          # projection
    ;

sortItem : expression (ASC | DESC)? ;

bound : SCOPE? ('-'? NUMBER | '?') ;

// Alternatives stand in order of precedence, the tightest first. The parentheses of `among` hold a
// statement in another language, which has been blanked out.
expression
    : '(' expression ')'                                                  # parenthesized
    | SCOPE? sign=('-' | '+')? value=NUMBER                               # number
    | SCOPE? value=(STRING | DATETIME | UUID | TRUE | FALSE | NULL | '?') # literal
    | SCOPE? NAME '(' ('*' | expression (',' expression)*)? ')'           # call
    | NAME NOT? IN '(' ')'                                                # among
    | CARET* (SCOPE? (CLASSIFIER | name) | BRACKETED)                     # attribute
    | expression op=('*' | '/') expression                                # binary
    | expression op=('+' | '-') expression                                # binary
    | expression NOT? IN '(' expression (',' expression)* ')'             # in
    | expression op=(LIKE | MATCHES) expression                           # binary
    | expression op=('=' | '!=' | '<' | '<=' | '>' | '>=') expression     # binary
    | expression IS NOT? NULL                                             # isNull
    | NOT expression                                                      # not
    | expression op=AND expression                                        # binary
    | expression op=OR expression                                         # binary
    ;

name : word (':' word)* ;

// `group` is also the short name of org:group.
word : NAME | GROUP ;

SELECT  : 'select' ;
DELETE  : 'delete' ;
WHERE   : 'where' ;
GROUP   : 'group' ;
ORDER   : 'order' ;
BY      : 'by' ;
LIMIT   : 'limit' ;
OFFSET  : 'offset' ;
ASC     : 'asc' ;
DESC    : 'desc' ;
AS      : 'as' ;
AND     : 'and' ;
OR      : 'or' ;
NOT     : 'not' ;
IN      : 'in' ;
IS      : 'is' ;
LIKE    : 'like' ;
MATCHES : 'matches' ;
TRUE    : 'true' ;
FALSE   : 'false' ;
NULL    : 'null' ;

OPEN     : '(' ;
CLOSE    : ')' ;
STAR     : '*' ;
MINUS    : '-' ;
QUESTION : '?' ;
CARET    : '^' ;

SCOPE      : ('l' | 'log' | 't' | 'trace' | 'e' | 'event') ':' ;
CLASSIFIER : ('c' | 'classifier') ':' [a-zA-Z0-9_\u0080-\u00FF]+ ;

// One inner pair of brackets is allowed, for keys such as `amount [EUR]`.
BRACKETED : '[' (~[[\]] | '[' ~[[\]]* ']')* ']' ;

UUID : HEX4 HEX4 '-' HEX4 '-' HEX4 '-' HEX4 '-' HEX4 HEX4 HEX4 ;

DATETIME
    : 'D' DD DD ('-' DD '-' DD | DD DD)
      ('T'? DD (':'? DD (':'? DD ('.' [0-9]+)?)?)?)?
      ('Z' | [+-] DD ([:.]? DD)?)?
    ;

NUMBER : ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+) ([eE] [+-]? [0-9]+)? ;
STRING : '\'' (~['\\] | '\\' .)* '\'' | '"' (~["\\] | '\\' .)* '"' ;
NAME   : [a-zA-Z_\u00C0-\u1FFF] [a-zA-Z0-9_\u00C0-\u1FFF]* ;

LINE_COMMENT  : ('--' | '//') ~[\r\n]* -> skip ;
BLOCK_COMMENT : '/*' .*? '*/' -> skip ;
SPACE         : [ \t\r\n\f\u00A0\uFEFF]+ -> skip ;

// Left for the parser to report, with the context it has.
STRAY : '/*' | '==' | '<>' | '&&' | '||' | . ;

fragment DD   : [0-9] [0-9] ;
fragment HEX4 : HEX HEX HEX HEX ;
fragment HEX  : [0-9a-fA-F] ;
