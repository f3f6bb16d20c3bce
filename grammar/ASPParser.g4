// The single-shot language of clingo 5.4, with the chained comparisons of 5.6.
//
// Every decision takes one token of lookahead, so parsing is linear and needs no warm-up.
// The price is that a few rules take more than the language allows: an atom is read as a term,
// and heads share their rules with bodies. The code that builds the syntax tree refuses the rest.
parser grammar ASPParser;

options { tokenVocab = ASPLexer; }

// The parser is run once for each statement.
statement
    : ( clause | weakConstraint | optimize | show | constant | defined | external
      | project | edge | heuristic | include | part
      ) EOF
    ;

loneTerm : term EOF;

clause         : (head (IF body?)? | IF body?) DOT;
weakConstraint : WEAK_IF body? DOT LBRACKET weight RBRACKET;
optimize       : (MINIMIZE | MAXIMIZE) LBRACE (cost (SEMICOLON cost)*)? RBRACE DOT;
cost           : weight condition?;
weight         : term (AT term)? (COMMA terms)?;

// In #show and #project, a lone term of the form p/1 or -p/1 is a signature.
show      : SHOW (term (COLON body)?)? DOT;
project   : PROJECT term (COLON body?)? DOT;
defined   : DEFINED term DOT;
constant  : CONST NAME EQUAL term DOT (LBRACKET NAME RBRACKET)?;
external  : EXTERNAL term (COLON body?)? DOT (LBRACKET term RBRACKET)?;
edge      : EDGE LPAREN pair (SEMICOLON pair)* RPAREN (COLON body?)? DOT;
pair      : term COMMA term;
heuristic : HEURISTIC term (COLON body?)? DOT LBRACKET weight RBRACKET;
include   : INCLUDE (STRING | LESS NAME GREATER) DOT;
part      : PROGRAM NAME (LPAREN (NAME (COMMA NAME)*)? RPAREN)? DOT;

// A condition takes all commas after it, so it can only follow the last literal of a group.
head  : group ((SEMICOLON | BAR) group)*;
body  : group (SEMICOLON group)*;
group : literals condition?;

condition : COLON literals?;
literals  : literal (COMMA literal)*;

literal
    : (NOT NOT?)?
      ( TRUE
      | FALSE
      | aggregate
      | term (aggregate | relation (aggregate | term (relation term)*))?
      )
    ;

// An aggregate and its right guard. A guard without a relation means <=.
aggregate
    : ( LBRACE (conditional (SEMICOLON conditional)*)? RBRACE
      | (COUNT | SUM | SUM_PLUS | MIN | MAX) LBRACE (element (SEMICOLON element)*)? RBRACE
      ) (relation? term)?
    ;

conditional : literal condition?;

// "tuple : condition" in a body, "tuple : literal : condition" in a head.
element : terms (condition condition?)? | condition condition?;

relation : EQUAL | NOT_EQUAL | LESS | LESS_EQUAL | GREATER | GREATER_EQUAL;

// A term is a flat chain, which term.go folds by gringo's precedence. From loosest to tightest:
//
//     ..    ^    ?    &    + -    * / \    **    unary - ~
//
// Only ** groups to the right.
term
    : operand ((DOTS | XOR | OR | AND | PLUS | MINUS | TIMES | SLASH | BACKSLASH | POWER) operand)*
    ;

operand
    : (MINUS | TILDE)*
      ( NUMBER
      | STRING
      | INFIMUM
      | SUPREMUM
      | VARIABLE
      | AT? NAME (LPAREN arguments (SEMICOLON arguments)* RPAREN)?
      | LPAREN tuple (SEMICOLON tuple)* RPAREN
      | OPEN_BAR term (SEMICOLON term)* BAR
      )
    ;

terms     : term (COMMA term)*;
arguments : (term (COMMA term)*)?;

// (a) is a, but (a,) is a tuple. Only the last comma may lack a term.
tuple : term? (COMMA term?)*;
