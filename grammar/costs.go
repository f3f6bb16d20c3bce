package grammar

import "github.com/aspjit/aspjit/internal/lang/ast"

// showCosts puts a #show statement in the place of each part of the objective:
//
//	:~ p(X). [X@2,a]   =>   #show _criteria(2,X,(a,)) : p(X).
func showCosts(p *ast.Program) {
	all := [][]ast.Statement{p.Statements}
	for _, part := range p.Parts {
		all = append(all, part.Statements)
	}
	for _, statements := range all {
		for i, s := range statements {
			if s.Kind == ast.Minimize {
				weight, priority, tuple := s.Terms[0], s.Terms[1], ast.Term{Kind: ast.Function, Args: s.Terms[2:], Pos: s.Pos}
				criteria := ast.Term{Kind: ast.Function, Name: "_criteria", Args: []ast.Term{priority, weight, tuple}, Pos: s.Pos}
				statements[i].Kind, statements[i].Terms = ast.ShowTerm, []ast.Term{criteria}
			}
		}
	}
}
