:- &diff { x - y } <= 3. % error: theory
