package serve

import (
	"context"
	"iter"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/aspjit/aspjit"
)

// A search may run ahead of its client by a window of answers, since a pause for each would cost more than most answers do.
// It keeps those that the client may still be looking at, so that they can be asked about.
type search struct {
	*task
	began time.Time
	found atomic.Int64
	kept  []*aspjit.Answer
	over  bool
}

func (s *Server) searching() bool { return s.search != nil && !s.search.over }

func (s *Server) solve(ctx context.Context, t *task) error {
	current := &search{task: t, began: time.Now()}
	options, err := s.searchOptions(current)
	if err != nil {
		return err
	}
	s.search = current
	defer func() { current.over, s.twin = true, nil }()
	var report aspjit.Report
	options.Report = &report
	for answer, failure := range s.answers(ctx, options) {
		if err = failure; err != nil {
			break
		}
		current.found.Store(answer.Number)
		if current.wants(answer) {
			err = s.pass(ctx, answer)
		}
		if err != nil || current.hasEnough(answer) {
			break
		}
	}
	t.result.Summary = current.summary(report)
	if s.host.CPU != nil {
		t.result.Summary.CPU = s.host.CPU().Seconds()
	}
	return err
}

func (s *Server) answers(ctx context.Context, options aspjit.Options) iter.Seq2[*aspjit.Answer, error] {
	if s.session != nil {
		return s.session.Solve(ctx, options)
	}
	return s.program.Solve(ctx, options)
}

func (s *Server) searchOptions(current *search) (options aspjit.Options, err error) {
	yields := map[string]aspjit.Yield{"": aspjit.YieldAtOnce, "all": aspjit.YieldAtOnce, "last": aspjit.YieldLast, "none": aspjit.YieldNone}
	yield, known := yields[current.Yield]
	if !known {
		return options, refusal(`the yield %q is not "all", "last" or "none"`, current.Yield)
	}
	options = s.options()
	options.Yield, options.Solving = yield, func() { s.post(&Event{ID: current.ID, Solving: true}, false) }
	if current.Limit != nil {
		options.Limit = *current.Limit
	}
	if options.Limit < aspjit.FirstOrBest || min(current.From, current.Count, current.Window) < 0 {
		return options, refusal("a number of answers is negative")
	}
	if current.Progress {
		options.Progress = func(p aspjit.Progress) {
			s.send(&Event{ID: current.ID, Progress: &Progress{current.found.Load(), decimals(p.LowerBound), current.seconds()}})
		}
	}
	options.Assume, err = parseLiterals(current.Assume)
	return options, err
}

func parseLiterals(given []Literal) (literals []aspjit.Literal, err error) {
	for _, l := range given {
		atom, err := parseTerms([]string{l.Atom})
		if err != nil {
			return nil, err
		}
		literals = append(literals, aspjit.Literal{Atom: atom[0], Not: l.Not})
	}
	return literals, nil
}

func (c *search) seconds() float64 { return float64(time.Since(c.began).Microseconds()) / 1e6 }

// wants reports whether an answer is to be sent. Count leaves out none that has costs, since the last of those matter most.
func (c *search) wants(answer *aspjit.Answer) bool {
	return answer.Number >= c.From && (c.Count == 0 || answer.Number-max(c.From, 1) < c.Count || len(answer.Costs) > 0)
}

// hasEnough reports whether a search that was repeated for some of its answers has found them.
func (c *search) hasEnough(answer *aspjit.Answer) bool {
	return c.From > 0 && c.Count > 0 && answer.Number-c.From+1 >= c.Count
}

// pass keeps an answer, sends it, and pauses.
func (s *Server) pass(ctx context.Context, answer *aspjit.Answer) error {
	c := s.search
	s.mu.Lock()
	seen, window, whole := c.seen, c.window, c.whole
	c.atAnswer = window > 0
	s.mu.Unlock()
	if window == 0 {
		seen = answer.Number
	}
	for len(c.kept) > 0 && c.kept[0].Number < seen {
		c.kept[0], c.kept = nil, c.kept[1:]
	}
	c.kept = append(c.kept, answer)
	described := c.describe(answer)
	if whole {
		described.Whole, _ = wholeOf(ctx, answer) // if it is missing, a client that needs it asks, and gets the error
	}
	s.post(&Event{ID: c.ID, Answer: described}, window > 0 && answer.Number-seen >= window)
	return s.pause(ctx, answer.Number)
}

// pause runs the requests that need not wait for the search, and returns once the client is less than a window behind.
func (s *Server) pause(ctx context.Context, number int64) error {
	for c := s.search; ; {
		s.mu.Lock()
		t := s.take(func(t *task) bool { return t.During == c.ID && t.During != 0 })
		left, behind := c.left, c.window > 0 && number-c.seen >= c.window
		c.atAnswer = t != nil || behind
		s.mu.Unlock()
		switch {
		case t != nil:
			stop := context.AfterFunc(ctx, func() { t.cancel(errCancelled) })
			s.run(t)
			stop()
		case left:
			return errCancelled
		case !behind:
			return nil
		default:
			if err := s.sleep(ctx); err != nil {
				return err
			}
		}
	}
}

// sleep waits for a message.
func (s *Server) sleep(ctx context.Context) error {
	select {
	case <-s.wake:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (c *search) describe(answer *aspjit.Answer) *Answer {
	a := &Answer{Number: answer.Number, Costs: decimals(answer.Costs), Optimal: answer.Optimal, Seconds: c.seconds()}
	a.Atoms = textsOf(answer.Atoms)
	if c.Group {
		a.Predicates = runsOf(answer.Atoms)
	}
	return a
}

func textsOf(atoms aspjit.Atoms) []string {
	texts := make([]string, 0, atoms.Len())
	for atom := range atoms.All() {
		texts = append(texts, atom.String())
	}
	return texts
}

func runsOf(atoms aspjit.Atoms) (runs []Run) {
	for atom := range atoms.All() {
		name, arity := atom.Name(), len(cellsOf(atom))
		if last := len(runs) - 1; last < 0 || runs[last].Name != name || runs[last].Arity != arity {
			runs = append(runs, Run{Name: name, Arity: arity})
		}
		runs[len(runs)-1].Count++
	}
	return runs
}

// cellsOf returns the arguments of an atom. A shown term that is no atom is its own cell.
func cellsOf(atom aspjit.Term) []aspjit.Term {
	if atom.Name() == "" {
		return []aspjit.Term{atom}
	}
	return atom.Args()
}

func (c *search) summary(report aspjit.Report) *Summary {
	summary := &Summary{
		Progress:  Progress{report.Answers, decimals(report.LowerBound), c.seconds()},
		Exhausted: report.Exhausted, Unsatisfiable: report.Unsatisfiable,
		Optimal: report.OptimumProven, OptimalAnswers: report.OptimalAnswers,
		Costs: decimals(report.Costs), Core: []Literal{}, Stats: map[string]string{},
	}
	for _, l := range report.Core {
		summary.Core = append(summary.Core, Literal{l.Atom.String(), l.Not})
	}
	for _, stat := range report.Stats {
		summary.Stats[stat.Name] = stat.Value
	}
	return summary
}

// keptAnswer returns an answer of the latest search.
func (s *Server) keptAnswer(number int64) (*aspjit.Answer, error) {
	if s.search != nil {
		if at := slices.IndexFunc(s.search.kept, func(a *aspjit.Answer) bool { return a.Number == number }); at >= 0 {
			return s.search.kept[at], nil
		}
	}
	return nil, refusal("the latest search has not kept an answer with the number %d", number)
}

func decimals(numbers []int64) []string {
	texts := make([]string, len(numbers))
	for i, n := range numbers {
		texts[i] = strconv.FormatInt(n, 10)
	}
	return texts
}
