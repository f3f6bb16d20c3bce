{ on(9223372036854775807;1) }.
:~ on(W). [W]            % error: integer overflow
