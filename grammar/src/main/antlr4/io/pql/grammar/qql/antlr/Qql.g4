// Objects with their related lists.
grammar Qql;

options { caseInsensitive = true; }

@lexer::members {
private int last;

/** After a dot any word is a name, and so are Pos and Empty where they are called. */
@Override
public Token emit() {
  boolean isCalled = (_type == POS || _type == EMPTY) && _input.LA(1) == '(';
  if (isCalled || (last == DOT && Character.isLetter(getText().charAt(0)))) {
    _type = NAME;
  }
  last = _type;
  return super.emit();
}
}

statement : GROUP? (model=name '.')? metaclass=name block? ';'? EOF ;

// What stands between braces in a string.
hole : expression EOF ;

block : '{' (entry | separator)* '}' ;

separator : ';' | ',' ;

entry
    : keyword=('var' | 'select' | 'where' | 'orderby' | 'groupby' | BY | 'having' | 'distinct')
      ('{' (item | VAR | separator)* '}' | item)          # section
    | 'distinct'                                          # bareDistinct
    | keyword=('limit' | 'offset') count                  # paging
    | item                                                # selected
    ;

item : (name ':=')? expression ordering* ;

ordering : keyword=('asc' | 'desc') | keyword=(POS | PRIORITY) count ;

count : '-'? NUMBER | QUESTION ;

expression
    : primary step*                                                                  # chain
    | op=('-' | 'isnull') expression                                                 # prefix
    | expression op=('*' | '/' | '%' | 'formattedas') expression                     # infix
    | expression op=('+' | '-') expression                                           # infix
    | expression op=ORDERED expression                                               # infix
    | expression op=(EQUALITY | LIKE) expression                                     # infix
    | expression NOT? EMPTY                                                          # emptiness
    | op=NOT expression                                                              # prefix
    | expression op='and' expression                                                 # infix
    | expression op='or' expression                                                  # infix
    | expression op='??' expression                                                  # infix
    ;

primary
    : (NUMBER | STRING | TEMPLATE | QUESTION | 'true' | 'false' | 'null')            # atom
    | GROUP name (DOT name)* block                                                   # grouped
    | (GROUP SELECT_OBJECTS | (SELECT_OBJECTS | OBJECTS) GROUP) block                # regrouped
    | (SELECT_OBJECTS | GLOBAL? MACRO | EMPTY)                                       # macro
    | lookup=('property' | 'loadgroup' | GLOBAL) name arguments?                     # named
    | name arguments?                                                                # named
    | '(' expression ')'                                                             # parenthesized
    | '[' (expression (',' expression)*)? ']'                                        # set
    ;

step
    : DOT name arguments?                                                            # member
    | '[' expression (',' expression)* ']'                                           # index
    | block                                                                          # nested
    ;

arguments : '(' (argument (',' argument)*)? ')' ;

argument : (name ':')? expression ;

name : NAME | BY | PRIORITY | OBJECTS | GLOBAL | LIKE ;

VAR            : 'var' ;
GROUP          : 'group' ;
SELECT_OBJECTS : 'selectobjects' ;
NOT            : 'not' ;
EMPTY          : 'empty' ;
POS            : 'pos' ;
MACRO          : 'default' | 'all' | 'primary' | 'defaulttext' | 'current' | 'predecessor' ;
FUTURE         : 'dynamic' | 'include' | '$' WORD ;

// These are also names.
BY             : 'by' ;
PRIORITY       : 'priority' ;
OBJECTS        : 'objects' ;
GLOBAL         : 'global' ;
LIKE           : 'like' ;

EQUALITY
    : CASE? ('=' | '<>' | '!=' | 'in' | 'contains' | 'beginswith' | 'endswith' | 'matches' | 'matchesregex')
    | CASE 'like'
    ;

ORDERED  : CASE? ('<' | '<=' | '>' | '>=') ;
DOT      : '.' ;
QUESTION : '?' ;
NUMBER   : ([0-9] [0-9_]* ('.' [0-9]+)? | '.' [0-9]+) ('e' [+-]? [0-9]+)? [mf]? ;
STRING   : '\'' ('\'\'' | ~['\r\n])* '\'' | '@\'' ('\'\'' | ~'\'')* '\'' ;
TEMPLATE : '"' ('\\' ~[\r\n] | ~["\\\r\n])* '"' | '@"' ('""' | ~'"')* '"' ;
NAME     : '@'? WORD ;
BLANK    : ([\p{White_Space}\uFEFF]+ | ('//' ~[\r\n]*)) -> skip ;
// PQL's comments can stand before the statement.
PREAMBLE : ('--' ~[\r\n]* | '/*' .*? '*/') {last == 0}? -> skip ;
STRAY    : '==' | '&&' | '||' | '/*' | . ;

fragment CASE : 'cs_' ' '* ;
fragment WORD : [a-z_] [a-z0-9_]* ;
