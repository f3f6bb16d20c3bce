// The tokens of clingo's language.
//
// Blanks and comments never reach this lexer. They are skipped in blanks.go, which the fact
// scanner shares. Every character makes some token, so all mistakes surface in the parser.
lexer grammar ASPLexer;

// A '|' where a term can start. Telling it from BAR by the token before makes the parser LL(1).
tokens { OPEN_BAR }

IF        : ':-';
WEAK_IF   : ':~';
DOT       : '.';
COMMA     : ',';
SEMICOLON : ';';
COLON     : ':';
BAR       : '|';
AT        : '@';
LPAREN    : '(';
RPAREN    : ')';
LBRACE    : '{';
RBRACE    : '}';
LBRACKET  : '[';
RBRACKET  : ']';

DOTS      : '..';
XOR       : '^';
OR        : '?';
AND       : '&';
PLUS      : '+';
MINUS     : '-';
TIMES     : '*';
SLASH     : '/';
BACKSLASH : '\\';
POWER     : '**';
TILDE     : '~';

EQUAL         : '=' | '==';
NOT_EQUAL     : '!=' | '<>';
LESS          : '<';
LESS_EQUAL    : '<=';
GREATER       : '>';
GREATER_EQUAL : '>=';

NOT       : 'not';
TRUE      : '#true';
FALSE     : '#false';
INFIMUM   : '#inf' 'imum'?;
SUPREMUM  : '#sup' 'remum'?;
COUNT     : '#count';
SUM       : '#sum';
SUM_PLUS  : '#sum+';
MIN       : '#min';
MAX       : '#max';
MINIMIZE  : '#minimi' [sz] 'e';
MAXIMIZE  : '#maximi' [sz] 'e';
CONST     : '#const';
DEFINED   : '#defined';
EDGE      : '#edge';
EXTERNAL  : '#external';
HEURISTIC : '#heuristic';
INCLUDE   : '#include';
PROGRAM   : '#program';
PROJECT   : '#project';
SHOW      : '#show';

NAME     : [_']* [a-z] [_'a-zA-Z0-9]*;
VARIABLE : [_']* [A-Z] [_'a-zA-Z0-9]* | '_';
NUMBER   : '0' | [1-9] [0-9]* | '0x' [0-9a-fA-F]+ | '0o' [0-7]+ | '0b' [01]+;
STRING   : '"' (~["\\\n] | '\\' ~'\n')* '"'; // escapes are checked when the string is read

// No parser rule takes these.
UNCLOSED_STRING   : '"' (~["\\\n] | '\\' ~'\n')*;
UNKNOWN_KEYWORD   : '#' [_a-zA-Z0-9]*;
UNKNOWN_CHARACTER : .;
