package split

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// CheckHints reports the rules that ask to be lazy and cannot be.
func CheckHints(graph *scc.Graph) error {
	if !slices.ContainsFunc(graph.Program.Rules, func(r *ir.Rule) bool { return r.Origin.Hint == ast.HintLazy }) {
		return nil
	}
	obstacles := graph.Obstacles(markedGround)
	refused := map[*ir.Origin]*source.Error{}
	for _, c := range graph.Components {
		for _, rule := range c.Rules {
			if obstacle := obstacles[c.Index]; obstacle != nil && rule.Origin.Hint == ast.HintLazy && refused[rule.Origin] == nil {
				refused[rule.Origin] = source.Errorf(rule.Origin.Pos, "this rule cannot be lazy: %s", graph.Explain(c, obstacle))
			}
		}
	}
	var errs source.Errors
	for _, rule := range graph.Program.Rules {
		if err := refused[rule.Origin]; err != nil && len(errs) < source.MaxErrors {
			errs = append(errs, err)
			delete(refused, rule.Origin)
		}
	}
	return errs.Err()
}

func markedGround(c *scc.Component) string {
	if c.Hinted(ast.HintGround) {
		return "is marked %@ground"
	}
	return ""
}
