from _common import grounded, show_models

show_models(grounded("{ a; b; c }. #heuristic a. [1,true] #heuristic b. [1,false] #heuristic c. [1,true]", "--heuristic=Domain"))
