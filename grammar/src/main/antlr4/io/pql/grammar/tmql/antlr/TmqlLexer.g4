// The tokens of TMQL, and of the XML and the topic maps that stand in it. Braces lead back to a query.
lexer grammar TmqlLexer;

@members {
private final java.util.Set<String> prefixes = new java.util.HashSet<>(java.util.List.of("tm", "xsd", "tmql", "fn", "dc"));
private int last;

@Override
public Token emit() {
  if (last == PREFIX) {
    prefixes.add(getText());
  }
  last = _type;
  return super.emit();
}

/** Whether a sign or a less-than would be an operator here. */
private boolean afterOperand() {
  return switch (last) {
    case NAME, QNAME, IRI, REFERENCE, VARIABLE, DOT, NUMBER, DATE, STRING, CONSTANT, QUESTION, AXIS, POSTFIX, AT_SIGN,
        CLOSE, CLOSE_BRACKET, CLOSE_BRACE, MAP_END -> true;
    default -> false;
  };
}

private boolean isDeclared() {
  return prefixes.contains(getText().substring(1, getText().indexOf(':')));
}

/** Ends a token before the character that showed its end. */
private void putBack() {
  _input.seek(_tokenStartCharIndex);
  setLine(_tokenStartLine);
  setCharPositionInLine(_tokenStartCharPositionInLine);
}
}

SELECT    : 'select' ;
FROM      : 'from' ;
WHERE     : 'where' ;
ORDER     : 'order' ;
BY        : 'by' ;
UNIQUE    : 'unique' ;
OFFSET    : 'offset' ;
LIMIT     : 'limit' ;
FOR       : 'for' ;
IN        : 'in' ;
RETURN    : 'return' ;
IF        : 'if' ;
THEN      : 'then' ;
ELSE      : 'else' ;
SOME      : 'some' ;
EVERY     : 'every' ;
AT        : 'at' ;
LEAST     : 'least' ;
MOST      : 'most' ;
SATISFIES : 'satisfies' ;
EXISTS    : 'exists' ;
NOT       : 'not' ;
ASC       : 'asc' ;
DESC      : 'desc' ;
NULL      : 'null' ;
ISA       : 'isa' ;
IKO       : 'iko' ;
MOD       : 'mod' ;
PREFIX    : '%prefix' ;
PRAGMA    : '%pragma' ;
CONSTANT  : 'undef' | 'true' | 'false' ;

AXIS
    : 'types' | 'instances' | 'supertypes' | 'subtypes' | 'players' | 'roles' | 'traverse' | 'characteristics'
    | 'scope' | 'locators' | 'indicators' | 'item' | 'reifier' | 'atomify'
    ;

FORWARD       : '>>' ;
BACKWARD      : '<<' ;
ANCHORED      : '->' | '<-' | '<->' | '/' | '\\' ;
POSTFIX       : '=' | '~' | '!' | '~~>' | '<~~' ;
AT_SIGN       : '@' ;
INSTANCES     : '//' ;
DATATYPE      : '^^' ;
CARET         : '^' ;
OTHERWISE     : '||' ;
OR            : '|' ;
AND           : '&' ;
CONCAT        : '++' ;
EXCEPT        : '--' ;
SAME          : '==' ;
PLUS          : '+' ;
MINUS         : '-' ;
TIMES         : '*' ;
DIVIDED       : '%' ;
ELLIPSIS      : '...' ;
UP_TO         : '..' ;
DOT           : '.' ;
COMMA         : ',' ;
COLON         : ':' ;
SEMICOLON     : ';' ;
QUESTION      : '?' ;
OPEN          : '(' ;
CLOSE         : ')' ;
OPEN_BRACKET  : '[' ;
CLOSE_BRACKET : ']' ;
OPEN_BRACE    : '{' -> pushMode(DEFAULT_MODE) ;
CLOSE_BRACE   : '}' { if (!_modeStack.isEmpty()) { popMode(); } } ;
MAP_START     : '"""' -> pushMode(MAP) ;
REFERENCE     : '<' ADDRESS '>' | '<' WORD ':' WORD '>' {isDeclared()}? ;
XML_START     : '<' {!afterOperand() && (Character.isLetter(_input.LA(1)) || _input.LA(1) == '_' || _input.LA(1) == '{')}? -> pushMode(TAG) ;
COMPARISON    : '<' | '<=' | '>' | '>=' | '=~' ;
VARIABLE      : [$@%] [\p{L}\p{N}_#]+ '\''* | '%%' ;
DATE          : DAY ;
NUMBER        : ([+-] {!afterOperand()}?)? DIGITS ;
STRING        : '"' (~["\\] | '\\'+ ~'\\')* '"' | '\'' (~['\\] | '\\'+ ~'\\')* '\'' ;
IRI           : ADDRESS ;
QNAME         : WORD ':' WORD ;
NAME          : WORD ;
BLANK         : ([\p{White_Space}\uFEFF]+ | COMMENT) -> skip ;
STRAY         : '!=' | '<>' | '&&' | . ;

fragment COMMENT : '#' ~[\r\n]* ;
fragment WORD    : [\p{L}_] (('-' | '.' | '-.')? [\p{L}\p{N}_])* ;
fragment DIGITS  : [0-9]+ ('.' [0-9]+)? ;
fragment TWO     : [0-9] [0-9] ;
fragment DAY     : TWO TWO '-' TWO '-' TWO ('T' TWO ':' TWO (':' TWO ('.' [0-9]+)?)?)? ('Z' | [+-] TWO ':' TWO)? ;
fragment SCHEME  : [a-zA-Z] [a-zA-Z0-9+.-]* '://' ;
fragment IN_IRI  : ~[\u0000- <>{}()[\]|^`",;] ;
fragment ADDRESS : SCHEME IN_IRI* | ('urn:' | 'file:') IN_IRI+ ;

mode TAG;
TAG_BRACE     : '{' -> type(OPEN_BRACE), pushMode(DEFAULT_MODE) ;
XML_END       : '/>' -> popMode ;
TAG_END       : '>' -> type(XML_TEXT), mode(CONTENT) ;
TAG_QUOTE     : '"' -> type(XML_TEXT), pushMode(ATTRIBUTE) ;
XML_TEXT      : ~[<>{}"/]+ | '/' ;
TAG_STRAY     : . -> type(STRAY) ;

mode ATTRIBUTE;
VALUE_BRACE   : '{' -> type(OPEN_BRACE), pushMode(DEFAULT_MODE) ;
VALUE_END     : '"' -> type(XML_TEXT), popMode ;
VALUE_TEXT    : ~[{}"]+ -> type(XML_TEXT) ;
VALUE_STRAY   : . -> type(STRAY) ;

mode CONTENT;
CONTENT_BRACE : '{' -> type(OPEN_BRACE), pushMode(DEFAULT_MODE) ;
END_TAG_START : '</' -> type(XML_TEXT), mode(END_TAG) ;
CHILD_START   : '<' -> type(XML_START), pushMode(TAG) ;
CONTENT_TEXT  : ~[<{}]+ -> type(XML_TEXT) ;
CONTENT_STRAY : . -> type(STRAY) ;

mode END_TAG;
END_BRACE     : '{' -> type(OPEN_BRACE), pushMode(DEFAULT_MODE) ;
END_TAG_END   : '>' -> type(XML_END), popMode ;
END_TEXT      : ~[<>{}]+ -> type(XML_TEXT) ;
END_STRAY     : . -> type(STRAY) ;

mode MAP;
MAP_END       : '"""' -> popMode ;
MAP_BRACE     : '{' -> type(OPEN_BRACE), pushMode(DEFAULT_MODE) ;
TEXT_START    : '"' -> pushMode(TEXT) ;
IRI_START     : ADDRESS -> pushMode(IRI_TAIL) ;
MAP_REFERENCE : '<' ADDRESS '>' -> type(REFERENCE) ;
TOPIC_END     : '.' | '\n' ([ \t\r]* '\n')+ ;
MAP_ISA       : ISA -> type(ISA) ;
MAP_IKO       : IKO -> type(IKO) ;
MAP_CONSTANT  : ('undef' | 'true' | 'false') -> type(CONSTANT) ;
MAP_DATE      : DAY -> type(DATE) ;
MAP_NUMBER    : [+-]? DIGITS -> type(NUMBER) ;
MAP_MINUS     : MINUS -> type(MINUS) ;
MAP_AT_SIGN   : AT_SIGN -> type(AT_SIGN) ;
MAP_DATATYPE  : DATATYPE -> type(DATATYPE) ;
MAP_COMMA     : COMMA -> type(COMMA) ;
MAP_COLON     : COLON -> type(COLON) ;
MAP_SEMICOLON : SEMICOLON -> type(SEMICOLON) ;
MAP_OPEN      : OPEN -> type(OPEN) ;
MAP_CLOSE     : CLOSE -> type(CLOSE) ;
WILDCARD      : QUESTION ;
FULL_CTM      : '%' WORD | '~' | '?' WORD | '#(' | 'def' ' '+ WORD ' '* '(' ;
MAP_QNAME     : WORD ':' WORD -> type(QNAME) ;
MAP_NAME      : WORD -> type(NAME) ;
MAP_BLANK     : ([\p{White_Space}] | COMMENT) -> skip ;
MAP_STRAY     : . -> type(STRAY) ;

mode TEXT;
TEXT_BRACE    : '{' -> type(OPEN_BRACE), pushMode(DEFAULT_MODE) ;
TEXT_END      : '"' -> popMode ;
TEXT_PART     : ~["{\\]+ | '\\' '"'? ;

mode IRI_TAIL;
IRI_BRACE     : '{' -> type(OPEN_BRACE), pushMode(DEFAULT_MODE) ;
IRI_PART      : IN_IRI+ -> type(TEXT_PART) ;
IRI_END       : . { putBack(); } -> popMode ;
