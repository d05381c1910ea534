// Queries of a topic map: select, for and paths.
parser grammar TmqlParser;

options { tokenVocab = TmqlLexer; }

statement : query ';'? EOF ;

query : directive* (select | flwr | value) ;

directive : kind=('%prefix' | '%pragma') NAME iri=(IRI | QNAME | REFERENCE) ;

select
    : 'select' item (',' item)* ('from' from=value)? clauses
      'unique'? ('offset' offset=value)? ('limit' limit=value)?
    ;

flwr : ('for' binding (',' binding)*)* clauses 'return' value ;

clauses : ('where' condition)? order? | order 'where' condition ;

order : 'order' 'by' item (',' item)* ;

item : value direction=('asc' | 'desc')? ;

binding : VARIABLE 'in' value ;

condition
    : op=('not' | 'exists') condition                                        # negation
    | condition op='&' condition                                             # connective
    | condition op='|' condition                                             # connective
    | ('some' | 'every' | 'at' ('least' | 'most') count=(NUMBER | '?'))
      binding (',' binding)* 'satisfies' condition                           # quantified
    | op=('^' | '@') anchor                                                  # test
    | value                                                                  # nonEmpty
    ;

value
    : path (op=('isa' | 'iko') path)?                                        # related
    | value op='||' value                                                    # infix
    | op='-' value                                                           # negative
    | value op=COMPARISON value                                              # infix
    | value op=('*' | '%' | 'mod') value                                     # infix
    | value op=('+' | '-') value                                             # infix
    | value op='==' value                                                    # infix
    | value op=('++' | '--') value                                           # infix
    | 'if' condition 'then' value ('else' value)?                            # choice
    ;

path : start postfix* ;

start
    : anchor tuple?                                                          # anchored
    | tuple                                                                  # parenthesized
    | 'null'                                                                 # nothing
    | embedded                                                               # nested
    | '//' anchor                                                            # instances
    | element+                                                               # xml
    | MAP_START (declaration | TOPIC_END | ';')* MAP_END                     # topicMap
    ;

postfix
    : op=('>>' | '<<') AXIS anchor?                                          # step
    | op=ANCHORED anchor                                                     # step
    | op=(POSTFIX | '@')                                                     # step
    | '[' from=atom '..' to=atom ']'                                         # slice
    | '[' condition ']'                                                      # filter
    | '//' anchor                                                            # ofType
    | tuple                                                                  # projection
    ;

// The arguments of a call, and the roles of a predicate, have this form too.
tuple : '(' (component (',' component)* (',' '...')? | '...')? ')' ;

component : (anchor ':')? condition direction=('asc' | 'desc')? ;

anchor : atom | reference | VARIABLE | DOT ;

atom : CONSTANT | NUMBER | DATE | '?' | STRING ('^^' reference)? ;

reference : NAME | QNAME | IRI | REFERENCE ;

embedded : OPEN_BRACE query '}' ;

element : XML_START (XML_TEXT | embedded | element)* XML_END ;

declaration
    : identity '(' role (',' role)* ')' scope?                               # association
    | identity tail*                                                         # topic
    ;

role : identity ':' identity ;

tail
    : ';'                                                                    # separator
    | op=('isa' | 'iko') identity                                            # typing
    | ('-' | identity ':') literal scope?                                    # characteristic
    | embedded                                                               # attachment
    ;

scope : '@' identity (',' identity)* ;

identity : NAME | QNAME | REFERENCE | WILDCARD | address | embedded ;

literal : CONSTANT | NUMBER | DATE | address | embedded | TEXT_START piece* TEXT_END ('^^' (QNAME | REFERENCE))? ;

address : IRI_START piece* IRI_END ;

piece : TEXT_PART | embedded ;
