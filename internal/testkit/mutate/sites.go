package mutate

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/internal/lang/ast"
)

var (
	numberPattern    = regexp.MustCompile(`\b\d+\b`)
	variablePattern  = regexp.MustCompile(`\b[A-Z]\w*`)
	signPattern      = regexp.MustCompile(`^(not\s+)*`)
	relationPattern  = regexp.MustCompile(`!=|<>|<=|>=|==|[<>=]`)
	operatorPattern  = regexp.MustCompile(`\*\*|[-+*/\\]`)
	aggregatePattern = regexp.MustCompile(`(?s)(#\w+\+?\s*)?\{.*\}`)
)

func relations() []string { return []string{"<", "<=", ">", ">=", "=", "!="} }

// addFacts adds the numbers outside all statements. Plain facts are no part of the tree.
func (p *Program) addFacts(statements []ast.Statement) {
	for _, match := range numberPattern.FindAllStringIndex(p.text, -1) {
		at := span{match[0], match[1]}
		inStatement := func(s ast.Statement) bool { return p.spanOf(s.Pos).from <= at.from && at.from < p.spanOf(s.Pos).to }
		if !slices.ContainsFunc(statements, inStatement) {
			p.addOneOf(Fact, at, near(p.textOf(at))...)
		}
	}
}

// near returns terms whose values are close to that of a given one.
func near(text string) []string {
	n, err := strconv.Atoi(text)
	if err != nil {
		return []string{text + "+1", text + "-1", "0", "1", "2"}
	}
	return []string{strconv.Itoa(n + 1), strconv.Itoa(n + 1), strconv.Itoa(n - 1), strconv.Itoa(n - 1), "0", "1", "2", "3", "-1"}
}

// A scope is the sites of one statement, which can take each other's variables.
type scope struct {
	*Program
	variables []string
}

func (p *Program) addStatement(statement *ast.Statement) {
	s := scope{p, variablePattern.FindAllString(statement.Text, -1)}
	p.addOneOf(Dropped, p.spanOf(statement.Pos), "")
	s.addElements(statement.Head)
	if statement.Aggregate != nil {
		s.addAggregate(statement.Aggregate)
	}
	s.addLiterals(statement.Body, "; ")
	for _, t := range statement.Terms {
		s.addTerm(t)
	}
}

func (s scope) addElements(elements []ast.Element) {
	for _, e := range elements {
		for _, t := range e.Tuple {
			s.addTerm(t)
		}
		if e.Literal != nil {
			s.addLiteral(e.Literal)
		}
		s.addLiterals(e.Condition, ", ")
	}
}

func (s scope) addLiterals(literals []ast.Literal, separator string) {
	for i := range literals {
		at := s.spanOf(literals[i].Pos)
		s.addOneOf(Dropped, at, "#true")
		s.add(Doubled, at, func(random *rand.Rand) string { return s.textOf(at) + separator + s.renamed(random, s.textOf(at)) })
		s.addLiteral(&literals[i])
	}
}

// renamed returns a literal as it is, or with one of its variables replaced.
func (s scope) renamed(random *rand.Rand, literal string) string {
	matches := variablePattern.FindAllStringIndex(literal, -1)
	if len(matches) == 0 || random.IntN(3) == 0 {
		return literal
	}
	match := oneOf(random, matches...)
	return literal[:match[0]] + oneOf(random, oneOf(random, s.variables...), "Other") + literal[match[1]:]
}

func (s scope) addLiteral(l *ast.Literal) {
	if at := s.spanOf(l.Pos); l.Kind != ast.Conditional {
		bare := signPattern.ReplaceAllString(s.textOf(at), "")
		s.addOneOf(Sign, at, bare, bare, "not "+bare, "not "+bare, "not not "+bare)
	}
	switch l.Kind {
	case ast.Atom:
		s.addArguments(l.Term)
	case ast.Comparison:
		left := l.Term
		s.addTerm(left)
		for _, guard := range l.Guards {
			s.addOneOf(Relation, s.between(left, guard.Term, relationPattern), relations()...)
			s.addTerm(guard.Term)
			left = guard.Term
		}
	case ast.Conditional:
		s.addElements(l.Elements)
	case ast.Aggregate:
		s.addAggregate(l)
	}
}

// between returns the first match between two terms.
func (s scope) between(left, right ast.Term, pattern *regexp.Regexp) span {
	gap := span{s.spanOf(left.Pos).to, s.spanOf(right.Pos).from}
	if gap.from == 0 || gap.from >= gap.to {
		return span{}
	}
	return s.find(gap, pattern)
}

func (s scope) find(within span, pattern *regexp.Regexp) span {
	if match := pattern.FindStringIndex(s.textOf(within)); match != nil {
		return span{within.from + match[0], within.from + match[1]}
	}
	return span{}
}

func (s scope) addAggregate(l *ast.Literal) {
	whole := s.spanOf(l.Pos)
	braces := s.find(whole, aggregatePattern)
	if braces == (span{}) {
		return
	}
	if l.Function != ast.Braces {
		function := span{braces.from, braces.from + strings.IndexByte(s.textOf(braces), '{')}
		s.addOneOf(Operator, function, "#count", "#sum", "#sum+", "#min", "#max")
	}
	left, right := span{s.find(whole, signPattern).to, braces.from}, span{braces.to, whole.to}
	s.add(Bound, span{left.from, right.to}, func(random *rand.Rand) string {
		if lower := random.IntN(3); random.IntN(3) == 0 {
			return fmt.Sprintf("%d %s %d", lower, s.textOf(braces), lower+random.IntN(3))
		}
		guards := []string{s.textOf(left), s.textOf(right)}
		for _, side := range oneOf(random, []int{0}, []int{1}, []int{1}, []int{0, 1}) {
			guards[side] = otherGuard(random, guards[side], side == 0)
		}
		return guards[0] + " " + s.textOf(braces) + " " + guards[1]
	})
	s.addElements(l.Elements)
}

// otherGuard changes the relation or the term of a guard, drops it, or makes one where there is none.
func otherGuard(random *rand.Rand, guard string, isLeft bool) string {
	relation, bound := relationPattern.FindString(guard), strings.TrimSpace(relationPattern.ReplaceAllString(guard, ""))
	switch change := random.IntN(5); {
	case bound == "":
		relation, bound = oneOf(random, append(relations(), "", "", "")...), oneOf(random, "0", "1", "2", "3")
	case change == 0:
		return ""
	case change == 1:
		relation = oneOf(random, relations()...)
	default:
		bound = oneOf(random, near(bound)...)
	}
	if isLeft {
		return bound + " " + relation
	}
	return relation + " " + bound
}

// addArguments adds the sites inside an atom.
func (s scope) addArguments(atom ast.Term) {
	for _, arg := range atom.Args {
		if atom.Kind == ast.Function {
			s.addTerm(arg)
		} else {
			s.addArguments(arg)
		}
	}
}

func (s scope) addTerm(t ast.Term) {
	switch at := s.spanOf(t.Pos); {
	case t.Kind == ast.Variable:
		s.addOneOf(Variable, at, slices.Concat(s.variables, []string{"_", "1", t.Name + "+1", "-" + t.Name})...)
	case t.Kind == ast.Atomic || t.Kind == ast.Function && len(t.Args) == 0:
		s.addOneOf(Constant, at, slices.Concat(near(s.textOf(at)), []string{"a"}, s.variables[:min(len(s.variables), 2)])...)
	case t.Kind == ast.Binary:
		s.addOneOf(Operator, s.between(t.Args[0], t.Args[1], operatorPattern), "+", "-", "*", "/", `\`)
	}
	for _, arg := range t.Args {
		s.addTerm(arg)
	}
}
