package session

import (
	"context"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// ReadAnswer returns the terms of an answer that is written as words, as facts, or as the last in the output of a solver.
func ReadAnswer(ctx context.Context, name string, data []byte) (terms *term.Table, values []term.Value, err error) {
	text, err := grammar.Decode(ctx, data)
	if err != nil {
		return nil, nil, err
	}
	if !strings.Contains(text, "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	terms = term.NewTable()
	r := &answerReader{file: &source.File{Name: name, Text: text}, terms: terms, scanner: grammar.NewTermScanner(terms), ctx: ctx}
	err = limit.Catch(func() { values = r.read() })
	return terms, values, err
}

type answerReader struct {
	file    *source.File
	terms   *term.Table
	scanner *grammar.TermScanner
	ctx     context.Context
}

// A span is some bytes of the file.
type span struct{ start, end int }

func (r *answerReader) text(s span) string { return r.file.Text[s.start:s.end] }

func (r *answerReader) fail(at span, message string) {
	limit.Abort(source.Errorf(r.file.Range(at.start, at.start).Start(), "%s", message))
}

func (r *answerReader) read() (values []term.Value) {
	if strings.HasPrefix(strings.TrimSpace(r.file.Text), "{") {
		return r.readJSON()
	}
	answer := r.lastAnswer()
	words, areFacts := r.words(answer)
	if areFacts {
		return r.readFacts(answer)
	}
	meter := limit.NewMeter(r.ctx)
	for _, word := range words {
		meter.Spend(1)
		values = append(values, r.term(r.text(word), word))
	}
	return values
}

const noAnswer = "this is the output of a run that printed no answer"

// lastAnswer returns the line of the last answer if the file is the output of a solver, and otherwise the whole file.
func (r *answerReader) lastAnswer() span {
	heading := regexp.MustCompile(`^Answer: \d+`)
	aboutAnswer := regexp.MustCompile(`^(Optimization|Consequences) ?:`)
	verdicts := []string{"SATISFIABLE", "OPTIMUM FOUND", "UNSATISFIABLE", "UNKNOWN"}
	var headed, plain *span // the last line below a heading, and the last that could be an answer in output without headings
	belowHeading, isOutput, at := false, false, 0
	for text := range strings.Lines(r.file.Text) {
		line := span{at, at + len(text)}
		at = line.end
		switch verdict := slices.Index(verdicts, strings.TrimSpace(text)); {
		case belowHeading:
			headed, belowHeading = &line, false
		case heading.MatchString(text):
			belowHeading = true
		case verdict >= 0 && headed == nil:
			if plain == nil || verdict >= 2 || strings.HasPrefix(r.text(*plain), "Solving...") {
				r.fail(line, noAnswer)
			}
			return *plain
		case aboutAnswer.MatchString(text):
			isOutput = true
		default:
			plain = &line
		}
	}
	switch {
	case belowHeading:
		return span{at, at}
	case headed != nil:
		return *headed
	case isOutput && plain != nil:
		return *plain
	}
	return span{0, at}
}

// words splits text at white space outside strings and brackets, and leaves out comments. A period makes it facts instead.
func (r *answerReader) words(in span) (words []span, areFacts bool) {
	text, start, depth := r.file.Text[:in.end], in.start, 0
	endWord := func(end int) {
		if start < end {
			words = append(words, span{start, end})
		}
	}
	for i := in.start; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			i = endOfString(text, i) - 1
		case c == '.':
			return nil, true
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == '%' && depth <= 0:
			endWord(i)
			start = endOfComment(text, i)
			i = start - 1
		case c <= ' ' && depth <= 0:
			endWord(i)
			start, depth = i+1, 0
		}
	}
	endWord(len(text))
	return words, false
}

func (r *answerReader) term(text string, at span) term.Value {
	if v, ok := r.scanner.Scan(text); ok {
		return v
	}
	tree, err := grammar.ParseTerm(r.terms, "", text)
	if err == nil {
		if v, err := rewrite.Evaluate(r.terms, nil, tree); err == nil {
			return v
		}
	}
	r.fail(at, "this is not a ground atom or term: an answer is atoms with spaces between them, facts, or the output of a run")
	return term.None
}

func (r *answerReader) readFacts(in span) []term.Value {
	input := Input{Terms: r.terms, Guard: new(limit.Guard)}
	defer input.Guard.Watch(r.ctx)()
	linesBefore := strings.Repeat("\n", strings.Count(r.file.Text[:in.start], "\n"))
	input.load(r.ctx, newProgram(new(ir.Program)), func(input *Input) error { return input.AddText(r.file.Name, linesBefore+r.text(in)) })
	return atomsOf(r.terms, input.Facts.All)
}

func (r *answerReader) readJSON() (values []term.Value) {
	var output struct {
		Call []struct{ Witnesses []struct{ Value []string } }
	}
	if err := json.Unmarshal([]byte(r.file.Text), &output); err != nil || output.Call == nil {
		r.fail(span{}, "of the forms of JSON, only the whole output of --outf=2 can be read as an answer")
	}
	for _, call := range slices.Backward(output.Call) {
		if n := len(call.Witnesses); n > 0 {
			meter := limit.NewMeter(r.ctx)
			for _, text := range call.Witnesses[n-1].Value {
				meter.Spend(1)
				values = append(values, r.term(text, span{}))
			}
			return values
		}
	}
	r.fail(span{}, noAnswer)
	return nil
}
