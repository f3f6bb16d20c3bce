package grammar

import (
	"strings"
	"unicode/utf8"

	"github.com/aspjit/aspjit/grammar/internal/parser"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A reader reads the statements of one file.
type reader struct {
	*loader
	text   string
	offset int // of the next statement
	places locator
	lazy   bool
	part   *ast.Part // nil in the base part

	facts  factScanner
	tokens *tokenStream
	parser *parser.ASPParser // nil until a statement needs it
}

func (l *loader) newReader(input Input) *reader {
	file := &source.File{Name: input.Name, Text: source.Decode(input.Data, func() { l.meter.Spend(1) })}
	l.program.Files = append(l.program.Files, file)
	r := &reader{loader: l, text: file.Text, lazy: input.Lazy}
	r.places.pos = source.Pos{File: file, Line: 1, Column: 1}
	r.facts = factScanner{text: r.text, program: l.program, places: &r.places, meter: l.meter}
	return r
}

func (r *reader) readAll() {
	for !r.gaveUp() {
		hint, hintPos := r.skipToStatement()
		list := r.statements()
		before, atEnd := len(*list), r.offset == len(r.text)
		if !atEnd && !r.readFact() && !r.readGroundRule() {
			r.readStatement()
		}
		if hint != ast.NoHint || r.lazy {
			r.applyHint((*list)[before:], hint, hintPos)
		}
		if atEnd {
			return
		}
	}
}

// statements returns the list for the current part.
func (r *reader) statements() *[]ast.Statement {
	if r.part != nil {
		return &r.part.Statements
	}
	return &r.program.Statements
}

// skipToStatement passes blanks and comments, and returns the last hint among them.
func (r *reader) skipToStatement() (hint ast.Hint, pos source.Pos) {
	for {
		r.meter.Spend(1)
		end := blankEnd(r.text, r.offset)
		if end == r.offset {
			return hint, pos
		}
		if h := hintIn(r.text[r.offset:end]); h != ast.NoHint {
			hint, pos = h, r.places.at(r.offset)
		}
		r.offset = end
	}
}

func hintIn(comment string) ast.Hint {
	if !strings.HasPrefix(comment, "%@") {
		return ast.NoHint
	}
	switch comment[2:nameEnd(comment, 2)] {
	case "lazy":
		return ast.HintLazy
	case "ground":
		return ast.HintGround
	}
	return ast.NoHint
}

// applyHint marks the rule, if any, that was just read. An #include adds the rules of
// another file, which have had their turn.
func (r *reader) applyHint(added []ast.Statement, hint ast.Hint, pos source.Pos) {
	isRule := len(added) == 1 && added[0].Pos.File == r.places.pos.File &&
		(added[0].Kind == ast.Rule || added[0].Kind == ast.AggregateRule)
	switch {
	case isRule && hint == ast.NoHint:
		added[0].Hint = ast.HintLazy
	case isRule:
		added[0].Hint = hint
	case hint != ast.NoHint && r.part == nil && len(r.errors) == 0:
		r.Warn(source.Warning{Pos: pos, Class: source.Other, Message: "this hint has no effect: it must stand just before a rule"})
	}
}

func (r *reader) readFact() bool {
	if r.parserOnly || r.part != nil {
		return false
	}
	end, ok := r.facts.scan(r.offset)
	if !ok {
		return false
	}
	r.facts.store(r.offset)
	r.offset = end
	return true
}

func (r *reader) readGroundRule() bool {
	if r.parserOnly {
		return false
	}
	rule, end, ok := r.facts.scanRule(r.offset)
	if ok {
		r.add(rule)
		r.offset = end
	}
	return ok
}

func (r *reader) readStatement() {
	if err := attempt(func() { r.statement(r.startParser().Statement()) }); err != nil {
		r.report(err)
	}
	r.offset = r.tokens.skipRest()
}

// startParser points the parser at the statement that starts at r.offset.
func (r *reader) startParser() *parser.ASPParser {
	if r.parser == nil {
		r.tokens = newTokenStream(r.text, &r.places, r.meter)
		r.parser = parser.NewASPParser(r.tokens)
		r.parser.SetErrorHandler(&failFast{tokens: r.tokens})
	}
	r.tokens.start(r.offset)
	r.parser.SetParserRuleContext(nil)
	r.parser.SetError(nil)
	return r.parser
}

// include reads another file in the current #program part. As in clingo, base follows it.
func (r *reader) include(pos source.Pos, path string) {
	if r.Include == nil {
		fail(pos, "#include is not available here: the program was not read from files")
	}
	if r.nesting == MaxDepth {
		fail(pos, "files include each other more than %d levels deep", MaxDepth)
	}
	input, key, err := r.Include(pos.File.Name, path)
	if err != nil {
		fail(pos, "cannot include %q: %v", path, err)
	}
	if r.seen[key] {
		r.warnRepeated(pos, input.Name)
		return
	}
	r.seen[key] = true
	input.Lazy = input.Lazy || r.lazy
	inner := r.newReader(input)
	inner.part, r.part = r.part, nil
	r.nesting++
	inner.readAll()
	r.nesting--
}

// A locator turns offsets, which must not decrease, into places.
type locator struct {
	pos    source.Pos
	offset int
}

func (l *locator) at(offset int) source.Pos {
	passed := l.pos.File.Text[l.offset:offset]
	if i := strings.LastIndexByte(passed, '\n'); i >= 0 {
		l.pos.Line += int32(strings.Count(passed[:i], "\n")) + 1
		l.pos.Column, passed = 1, passed[i+1:]
	}
	l.pos.Column += int32(utf8.RuneCountInString(passed))
	l.offset = offset
	return l.pos
}
