#script (python)         % error: #script
def f(): return 1
#end.
