// Patterns of events inside a trace.
grammar Match;

@lexer::members {
private boolean afterTilde;

@Override
public Token emit() {
  Token token = super.emit();
  afterTilde = token.getType() == TILDE;
  return token;
}
}

block : (statement ';'?)+ EOF ;

statement
    : MATCH selector* (AS name=NAME)? (WHERE filter=condition)?
      (JOINING joined=NAME WHERE join=condition)?
    ;

selector
    : cardinality=(ALL | EACH | ANY | NONE)
    | GROUPED BY column
    | subset
    ;

subset
    : end=(FIRST | LAST) (number | QUESTION)?
    | IN (ASCENDING | DESCENDING)? ORDER BY column
    ;

condition   : conjunction (OR conjunction)* ;
conjunction : test (AND test)* ;

test
    : TYPE type=(STRING | QUESTION)     # typeTest
    | NOT test                          # negated
    | value operator value              # comparison
    | '(' condition ')'                 # nested
    ;

operator
    : '=' | '!=' | '<' | '<=' | '>' | '>=' | TILDE | IS NOT? | NOT? IN
    | INCLUDES | DOES NOT INCLUDE | INTERSECTS | DISJOINT
    ;

value
    : literal                           # constant
    | CARET* column                     # subject
    | NAME '.' column                   # joined
    | (SCOPED | BRACKETED)              # inherited
    | NAME '(' (value (',' value)*)? ')' # call
    | '(' reduction=(MAX | MIN | COUNT | SUM | UNION)? column subset* (WHERE condition)? ')'
                                        # selection
    | '(' value ')'                     # grouped
    | value op=('*' | '/') value        # arithmetic
    | value op=('+' | '-') value        # arithmetic
    ;

literal
    : (number | QUESTION) UNIT AGO?                                                      # duration
    | (number | STRING | REGEX | DATETIME | UUID | NOW | TRUE | FALSE | NULL | QUESTION)
                                                                                         # scalar
    | '[' (literal (',' literal)*)? ']'                                                  # list
    ;

number : '-'? NUMBER ;

column : NAME | BACKTICKED ;

MATCH      : 'MATCH' ;
ALL        : 'ALL' ;
EACH       : 'EACH' ;
ANY        : 'ANY' ;
NONE       : 'NONE' ;
GROUPED    : 'GROUPED' ;
BY         : 'BY' ;
FIRST      : 'FIRST' ;
LAST       : 'LAST' ;
IN         : 'IN' ;
ASCENDING  : 'ASCENDING' ;
DESCENDING : 'DESCENDING' ;
ORDER      : 'ORDER' ;
AS         : 'AS' ;
WHERE      : 'WHERE' ;
JOINING    : 'JOINING' ;
AND        : 'AND' ;
OR         : 'OR' ;
TYPE       : 'TYPE' ;
IS         : 'IS' ;
NOT        : 'NOT' ;
INCLUDES   : 'INCLUDES' ;
DOES       : 'DOES' ;
INCLUDE    : 'INCLUDE' ;
INTERSECTS : 'INTERSECTS' ;
DISJOINT   : 'DISJOINT' ;
MAX        : 'MAX' ;
MIN        : 'MIN' ;
COUNT      : 'COUNT' ;
SUM        : 'SUM' ;
UNION      : 'UNION' ;
NOW        : 'NOW' ;
AGO        : 'AGO' ;
UNIT       : ('DAY' | 'HOUR' | 'MINUTE' | 'SECOND') 'S'? ;
TRUE       : 'TRUE' | 'true' ;
FALSE      : 'FALSE' | 'false' ;
NULL       : 'NULL' | 'null' ;

QUESTION : '?' ;
CARET    : '^' ;
TILDE    : '=~' ;

// Attributes of the trace or the log, as PQL writes them.
SCOPED    : ABOVE NAME (':' NAME)* ;
BRACKETED : '[' ABOVE (~[[\]] | '[' ~[[\]]* ']')+ ']' ;

UUID : HEX4 HEX4 '-' HEX4 '-' HEX4 '-' HEX4 '-' HEX4 HEX4 HEX4 ;

DATETIME
    : 'D' DD DD ('-' DD '-' DD | DD DD)
      ('T'? DD (':'? DD (':'? DD ('.' [0-9]+)?)?)?)?
      ('Z' | [+-] DD ([:.]? DD)?)?
    ;

NUMBER     : [0-9]+ ('.' [0-9]+)? ([eE] [+-]? [0-9]+)? ;
STRING     : '\'' (~['\\] | '\\' .)* '\'' | '"' (~["\\] | '\\' .)* '"' ;
BACKTICKED : '`' (~'`' | '``')+ '`' ;
NAME       : [a-zA-Z_\u00C0-\u1FFF] [a-zA-Z0-9_\u00C0-\u1FFF]* ;

LINE_COMMENT  : ('--' | '//') ~[\r\n]* -> skip ;
BLOCK_COMMENT : '/*' .*? '*/' -> skip ;
REGEX         : '/' {afterTilde}? (~[/*\\\r\n] | '\\' .) (~[/\\\r\n] | '\\' .)* '/' ;
SPACE         : [ \t\r\n\f\u00A0\uFEFF]+ -> skip ;

STRAY : '/*' | '==' | '<>' | '&&' | '||' | . ;

fragment ABOVE : ('t' | 'trace' | 'l' | 'log') ':' ;
fragment DD   : [0-9] [0-9] ;
fragment HEX4 : HEX HEX HEX HEX ;
fragment HEX  : [0-9a-fA-F] ;
