package session

import (
	"iter"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
	"github.com/aspjit/aspjit/internal/session/why"
)

// factPlaces finds where facts were written. Facts are stored without their places,
// because there can be many millions, so this reads the files again for the few predicates that a conflict is about.
type factPlaces struct {
	session *Session
	program *ir.Program
	scanner *grammar.TermScanner
	read    map[ir.Pred]bool
	places  map[term.Value]writtenFact // by atom
	origins map[writtenFact]*ir.Origin
}

// A writtenFact is a statement in a file, or with no bytes a whole table.
type writtenFact struct {
	file *source.File
	span
}

func newFactPlaces(s *Session, program *ir.Program) *factPlaces {
	return &factPlaces{
		session: s, program: program, scanner: grammar.NewTermScanner(s.Machine.Terms),
		read: map[ir.Pred]bool{}, places: map[term.Value]writtenFact{}, origins: map[writtenFact]*ir.Origin{},
	}
}

func (p *factPlaces) find(fact why.Atom) *ir.Origin {
	terms, pred := p.session.Machine.Terms, p.program.Preds[fact.Pred]
	if !p.read[fact.Pred] {
		p.read[fact.Pred] = true
		for _, file := range p.files() {
			p.index(file, pred.Name)
		}
	}
	written, found := p.places[terms.Function(terms.Constant(pred.Name, pred.Negated), fact.Args)]
	if first := pred.Facts.Pos; !found && first.File != nil && !strings.Contains(first.LineText(), pred.Name) {
		written = writtenFact{file: first.File}
	} else if !found {
		return nil
	}
	if p.origins[written] == nil {
		origin := &ir.Origin{Pos: source.Pos{File: written.file}, Text: written.file.Text[written.start:written.end]}
		if found {
			origin.Pos = written.file.Range(written.start, written.start).Start()
		}
		p.origins[written] = origin
	}
	return p.origins[written]
}

// files returns those that were compiled, and others that have a rule or the first fact of a predicate.
func (p *factPlaces) files() []*source.File {
	program, files := p.program, slices.Clone(p.session.program.files)
	add := func(pos source.Pos) {
		if pos.File != nil && !slices.Contains(files, pos.File) {
			files = append(files, pos.File)
		}
	}
	for _, pred := range program.Preds {
		if pred.Facts != nil {
			add(pred.Facts.Pos)
		}
	}
	for _, rule := range program.Rules {
		add(rule.Origin.Pos)
	}
	return files
}

// index records the first place of each fact in a file that starts with a name.
func (p *factPlaces) index(file *source.File, name string) {
	for at := range statementsIn(file.Text) {
		p.session.Machine.Guard.Poll()
		if text := file.Text[at.start:at.end]; strings.HasPrefix(strings.TrimLeft(text, "- "), name) {
			for _, atom := range p.factsOf(text) {
				if _, known := p.places[atom]; !known {
					p.places[atom] = writtenFact{file, at}
				}
			}
		}
	}
}

// factsOf returns the atoms of a statement, or none if it is no fact.
func (p *factPlaces) factsOf(statement string) []term.Value {
	m := p.session.Machine
	if atom, plain := p.scanner.Scan(strings.TrimSuffix(statement, ".")); plain {
		functor, args := m.Terms.Split(atom)
		args = slices.Clone(args)
		if rewrite.ReplaceConstants(m.Terms, p.program.Constants, args); slices.Contains(args, term.None) {
			return nil
		}
		return []term.Value{m.Terms.Function(functor, args)}
	}
	in := Input{Terms: m.Terms, Guard: m.Guard, ctx: p.session.ctx, program: &Program{Program: p.program}}
	if in.AddText("", statement) != nil {
		return nil
	}
	return atomsOf(m.Terms, in.Facts.All)
}

func atomsOf(terms *term.Table, all []*facts.Rows) (atoms []term.Value) {
	for _, rows := range all {
		functor := terms.Constant(rows.Name, rows.Negated)
		for i := range rows.Count {
			atoms = append(atoms, terms.Function(functor, rows.Values[i*rows.Arity:][:rows.Arity]))
		}
	}
	return atoms
}

// statementsIn yields the statements of a text, each with its period.
func statementsIn(text string) iter.Seq[span] {
	return func(yield func(span) bool) {
		start := -1
		for i := 0; i < len(text); i++ {
			switch c := text[i]; {
			case c == '%':
				i = endOfComment(text, i) - 1
			case c == '[' && start < 0: // the rest of a weak constraint or a declaration
				i += max(strings.IndexByte(text[i:], ']'), 0)
			case c > ' ' && start < 0:
				start, i = i, i-1
			case c == '"':
				i = endOfString(text, i) - 1
			case strings.HasPrefix(text[i:], ".."):
				i++
			case c == '.':
				if !yield(span{start, i + 1}) {
					return
				}
				start = -1
			}
		}
	}
}

// endOfComment returns the offset after the comment that starts at a given one.
func endOfComment(text string, start int) int {
	closing := "\n"
	if strings.HasPrefix(text[start:], "%*") {
		closing = "*%"
	}
	_, rest, _ := strings.Cut(text[start+1:], closing)
	return len(text) - len(rest)
}

// endOfString returns the offset after the string that starts at a given one, or after its line if it is not closed.
func endOfString(text string, start int) int {
	i := start + 1
	for ; i < len(text) && text[i] != '"' && text[i] != '\n'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return min(i+1, len(text))
}
