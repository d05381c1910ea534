// Paths through logs as objects.
grammar JPath;

@lexer::members {
private int last;
private int beforeLast;

@Override
public Token emit() {
  Token token = super.emit();
  beforeLast = last;
  last = token.getType();
  return token;
}

/** Whether a slash or an exclamation mark would be an operator here. */
private boolean afterOperand() {
  return switch (last) {
    case NAME, QUOTED, VARIABLE, FUNCTION, SWITCH, ROOT, CURRENT, INTEGER, NEGATIVE, FLOAT, STRING, REGEX,
        TRUE, FALSE, QUESTION, CLOSE, CLOSE_BRACKET, CLOSE_BRACE -> true;
    default -> false;
  };
}

private boolean amongSwitches() {
  boolean isValue = last == STRING || last == INTEGER || last == NEGATIVE || last == QUESTION || last == VARIABLE;
  return last == FUNCTION || last == SWITCH || (beforeLast == SWITCH && isValue);
}
}

statement : (target=(VARIABLE | FUNCTION | ROOT) ':=')? expression ';'? EOF ;

// All binary operators bind alike.
expression : piped (operator piped)* (save=('|>' | '|>>') file=path)? ;

operator
    : '+' | '-' | '*' | '/' | '%' | '@+' | '@-' | '&' | '++'
    | '=' | '!=' | '<' | '<=' | '>' | '>=' | '~' | '!~' | 'and' | 'or' | 'xor' | 'iff'
    ;

piped : unary ('|' call)* ;

unary : prefixed | path ;

prefixed : op=('#' | 'not' | '-') unary ;

path : primary step* ;

step
    : '.' (primary | prefixed)                        # map
    | '[' from=expression ('..' to=expression)? ']'   # select
    ;

primary
    : atom                                                                  # simple
    | call                                                                  # called
    | name                                                                  # property
    | '(' expression ')'                                                    # parenthesized
    | '{' member (',' member)* '}'                                          # object
    | 'let' bound=(VARIABLE | FUNCTION | ROOT) ':=' expression 'in' expression # let
    ;

atom : INTEGER | NEGATIVE | FLOAT | STRING | REGEX | TRUE | FALSE | QUESTION | ROOT | CURRENT | VARIABLE ;

// A variable here is a function that does not exist.
call : function=(FUNCTION | VARIABLE) option* ('(' (expression (',' expression)*)? ')')? ;

option : SWITCH value=(STRING | INTEGER | NEGATIVE | QUESTION | VARIABLE)? ;

member : (name ':')? expression ;

name : NAME | QUOTED ;

TRUE          : 'true' ;
FALSE         : 'false' ;
QUESTION      : '?' ;
CURRENT       : '_' ;
ROOT          : '$' ;
OPEN          : '(' ;
CLOSE         : ')' ;
CLOSE_BRACKET : ']' ;
CLOSE_BRACE   : '}' ;

FUNCTION
    : '$' ('sum' | 'avg' | 'count' | 'sort' | 'uniq' | 'head' | 'tail' | 'grep' | 'cut' | 'str' | 'join'
          | 'toJson' | 'toCsv' | 'date' | 'seconds' | 'save' | 'append')
    ;

VARIABLE : '$' WORD ;
SWITCH   : '-' [a-zA-Z]+ {amongSwitches()}? ;
NEGATIVE : '-' [0-9]+ {last == SWITCH}? ;
INTEGER  : [0-9]+ ;
FLOAT    : [0-9]+ ('.' [0-9]+ EXPONENT? | EXPONENT) ;
STRING   : '\'' ~'\''* '\'' | '"' ~'"'* '"' ;
REGEX    : {!afterOperand()}? ('/' ~'/'* '/' | '!' ~'!'* '!') ;
NAME     : WORD ;
QUOTED   : '`' ~'`'* '`' ;
BLANK    : [\p{White_Space}\uFEFF]+ -> skip ;
STRAY    : '==' | '<>' | '&&' | '||' | . ;

fragment WORD     : [\p{L}_] [\p{L}\p{N}_]* ;
fragment EXPONENT : [eE] [+-]? [0-9]+ ;
