% Integers in hexadecimal, octal and binary.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
n(0x1F; 0x2a; 0o17; 0b101; 0).
% answer: n(0) n(5) n(15) n(31) n(42)
