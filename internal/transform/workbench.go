package transform

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/numbers"
	"github.com/aspjit/aspjit/scc"
)

// A Workbench is what passes work with: the rules of one run, and the atoms that it has found so far.
type Workbench struct {
	// Explained are the predicates that an explanation may read.
	Explained []ir.Pred
	// Numbers says which predicates are valued. It may be nil.
	Numbers *numbers.Selection

	machine      *closures.Machine
	db           *ground.Database
	graph        *scc.Graph
	tuning       *tuning.Split
	demandTuning *tuning.Demand
	spelling     *tuning.Spelling
	passes       map[Stage][]activePass

	whole       bool // the passes of the stage Whole are running
	known       knowledge
	projections map[string]ir.Pred // by the shape of their atom
	shrinking   shrinking
	tables      map[string]ir.Pred           // of folded constants, by their rows
	flattened   map[ir.Pred]bool             // their rules only give them their atoms back
	evaluated   map[ir.Pred]bool             // by a pass
	promised    map[*scc.Component][]*demand // what a component has to be kept to, since one below it is

	inHand  *scc.Component         // what a Folding or Placing pass works on
	wanted  []*scc.Component       // what that pass has to see first
	waiting map[*scc.Component]int // the pass at which the revision of each will go on
	placed  map[*scc.Component]bool
}

// NewWorkbench returns a workbench for a copy of graph, whose predicates are those of db.
func NewWorkbench(m *closures.Machine, db *ground.Database, graph *scc.Graph) *Workbench {
	t := m.Guard.Tuning()
	w := &Workbench{
		machine: m, db: db, graph: graph.Clone(), tuning: &t.Split, demandTuning: &t.Demand, spelling: &t.Spelling,
		passes: map[Stage][]activePass{}, projections: map[string]ir.Pred{}, tables: map[string]ir.Pred{},
		flattened: map[ir.Pred]bool{}, evaluated: map[ir.Pred]bool{}, promised: map[*scc.Component][]*demand{},
		waiting: map[*scc.Component]int{}, placed: map[*scc.Component]bool{},
	}
	program := *graph.Program
	program.Terms, w.graph.Program = m.Terms, &program // passes add terms
	for _, pass := range passes() {
		if path, on := t.Pass(pass.Name); on {
			w.passes[pass.Stage] = append(w.passes[pass.Stage], activePass{pass, path})
		}
	}
	return w
}

// Graph returns the rules as the passes of the stage Whole have left them.
func (w *Workbench) Graph() *scc.Graph { return w.graph }

func (w *Workbench) analyse(rules []*ir.Rule) {
	program := *w.graph.Program
	program.Preds, program.Rules = slices.Clip(program.Preds), rules
	for _, table := range w.db.Tables[len(program.Preds):] {
		program.Preds = append(program.Preds, table.Predicate)
	}
	w.graph, w.known = scc.Analyse(&program), knowledge{}
}

// Uses says where a predicate is used. A pass that changes its atoms has to answer for all three fields.
type Uses struct {
	// Readers have it in a body or a condition, once for each occurrence. Directives are rules too.
	Readers []*ir.Rule
	// Observed is set if its true atoms are shown, projected on, paid for, explained or the like.
	Observed bool
	// Potential is set if it matters which of its atoms are possible: #external, #project
	// and #heuristic fire wherever their conditions can hold, whether or not they do.
	Potential bool
}

// Uses returns the uses of a predicate of the graph.
func (w *Workbench) Uses(pred ir.Pred) Uses {
	if int(pred) >= len(w.graph.Program.Preds) {
		return Uses{Observed: true} // a helper that was added since, whose readers are not known
	}
	if w.known.uses != nil {
		return w.known.uses[pred]
	}
	w.known.uses = make([]Uses, len(w.graph.Program.Preds))
	isDirective := func(r *ir.Rule) bool { return r.Kind == ir.External || r.Kind == ir.Project || r.Kind == ir.Heuristic }
	potential := w.graph.Below(func(c *scc.Component) bool { return slices.ContainsFunc(c.Rules, isDirective) })
	for p := range w.known.uses {
		table, c := w.db.Tables[p], w.graph.Of(ir.Pred(p))
		w.known.uses[p].Observed = table.Shown || table.Projected || table.Role > ir.Helper || w.Numbers.Reads(ir.Pred(p))
		w.known.uses[p].Potential = c != nil && potential[c.Index]
	}
	for _, pred := range w.Explained {
		w.known.uses[pred].Observed = true
	}
	for _, rule := range w.graph.Program.Rules {
		if rule.Kind == ir.Heuristic {
			w.known.uses[rule.Head[0].Pred].Potential = true
		}
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
			w.known.uses[atom.Pred].Readers = append(w.known.uses[atom.Pred].Readers, rule)
		})
	}
	return w.known.uses[pred]
}

// distinctVars returns the arguments of an atom if they are different variables, and otherwise nil.
func distinctVars(atom ir.Atom) []ir.Var {
	vars := []ir.Var{}
	for _, arg := range atom.Args {
		if arg.Kind != ir.Variable || slices.Contains(vars, arg.Var) {
			return nil
		}
		vars = append(vars, arg.Var)
	}
	return vars
}
