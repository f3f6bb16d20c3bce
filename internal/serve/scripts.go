package serve

import (
	"bytes"
	"context"
	"regexp"

	"github.com/aspjit/aspjit"
)

// scripts takes the #script blocks out of a program for the client to run, and has the client answer all calls of @ functions.
// Its methods do nothing for a nil pointer, so that the compiler refuses both.
type scripts struct {
	server *Server
	called map[string]bool // the names after an @
	found  int             // how many blocks
	sent   int             // fewer only while a program is read again
}

var (
	scriptBlock  = regexp.MustCompile(`^#script\s*\(\s*(\w+)\s*\)((?s).*?)#end\s*\.`)
	functionName = regexp.MustCompile(`^@\s*(_*[a-z][\w']*)`)
)

// extract sends the blocks of a file and notes the functions that it calls. It returns the file with blanks for the blocks.
func (sc *scripts) extract(name string, data []byte) []byte {
	if sc == nil || bytes.IndexByte(data, '@') < 0 && !bytes.Contains(data, []byte("#script")) {
		return data
	}
	for at := 0; at < len(data); {
		rest, length := data[at:], 1
		switch rest[0] {
		case '"':
			length = stringLength(rest)
		case '%':
			length = commentLength(rest)
		case '@':
			if match := functionName.FindSubmatch(rest); match != nil && !followsTerm(data[:at]) {
				sc.called[string(match[1])] = true
			}
		case '#':
			if match := scriptBlock.FindSubmatch(rest); match != nil {
				sc.send(&Script{string(match[1]), string(match[2]), positionOf(name, data[:at])})
				length = len(match[0])
				blank(rest[:length])
			}
		}
		at += length
	}
	return data
}

func (sc *scripts) send(script *Script) {
	if sc.found++; sc.found > sc.sent {
		sc.sent = sc.found
		sc.server.send(&Event{ID: sc.server.current().ID, Script: script})
	}
}

// followsTerm reports whether an @ that comes straight after text starts a priority, as in W@level.
func followsTerm(text []byte) bool {
	if len(text) == 0 {
		return false
	}
	c := text[len(text)-1]
	return c == ')' || '0' <= c && c <= '9' || 'A' <= c && c <= 'Z'
}

func stringLength(text []byte) int {
	for at := 1; at < len(text); at++ {
		if text[at] == '\\' {
			at++
		} else if text[at] == '"' || text[at] == '\n' {
			return at + 1
		}
	}
	return len(text)
}

// commentLength measures a comment. Blocks nest, and a line comment within one hides the rest of its line.
func commentLength(text []byte) (at int) {
	for depth := 0; at < len(text) && (at == 0 || depth > 0); {
		switch rest := text[at:]; {
		case bytes.HasPrefix(rest, []byte("%*")):
			depth, at = depth+1, at+2
		case bytes.HasPrefix(rest, []byte("*%")):
			depth, at = depth-1, at+2
		case rest[0] != '%':
			at++
		case bytes.ContainsAny(rest, "\r\n"):
			at += bytes.IndexAny(rest, "\r\n")
		default:
			return len(text)
		}
	}
	return at
}

func positionOf(name string, before []byte) aspjit.Position {
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return aspjit.Position{File: name, Line: bytes.Count(before, []byte("\n")) + 1, Column: len(bytes.Runes(line)) + 1}
}

func blank(text []byte) {
	for i, c := range text {
		if c != '\n' && c != '\r' {
			text[i] = ' '
		}
	}
}

// compile compiles sources that extract has seen. A compiler needs its functions before it reads the
// included files, so if those call others, it has to run again.
func (sc *scripts) compile(ctx context.Context, compiler aspjit.Compiler, sources []aspjit.Source) (*aspjit.Program, error) {
	if sc == nil {
		return compiler.Compile(ctx, sources...)
	}
	if readFile := compiler.ReadFile; readFile != nil {
		compiler.ReadFile = func(name string) ([]byte, error) {
			data, err := readFile(name)
			return sc.extract(name, data), err
		}
	}
	step, found := sc.server.current().ID, sc.found
	compiler.Functions = sc.functions(step)
	program, err := compiler.Compile(ctx, sources...)
	if err == nil || len(sc.called) == len(compiler.Functions) {
		return program, err
	}
	compiler.Functions, sc.found = sc.functions(step), found
	return compiler.Compile(ctx, sources...)
}

// functions returns those that the program may call, for the rules that the request with the ID step grounds.
func (sc *scripts) functions(step int64) map[string]aspjit.Function {
	if sc == nil {
		return nil
	}
	functions := map[string]aspjit.Function{}
	for name := range sc.called {
		// An explanation evaluates the rules anew, and must get the values that the search got.
		known := map[aspjit.Term][]aspjit.Term{}
		functions[name] = func(ctx context.Context, args ...aspjit.Term) (results []aspjit.Term, err error) {
			key := aspjit.Func("", args...)
			if results, called := known[key]; called {
				return results, nil
			}
			if results, err = sc.server.call(ctx, step, name, args); err == nil {
				known[key] = results
			}
			return results, err
		}
	}
	return functions
}

// A callFailure is the client's error for a call.
type callFailure struct {
	call    int64
	message string
}

func (f *callFailure) Error() string { return f.message }

// call asks the client for the values of a function, and waits for its reply.
func (s *Server) call(ctx context.Context, step int64, name string, args []aspjit.Term) ([]aspjit.Term, error) {
	s.calls++
	t, call := s.current(), &Call{Number: s.calls, Step: step, Name: name, Args: make([]string, len(args))}
	for i, arg := range args {
		call.Args[i] = arg.String()
	}
	s.send(&Event{ID: t.ID, Call: call})
	for {
		s.mu.Lock()
		reply := t.reply
		s.mu.Unlock()
		if reply != nil && reply.Call == call.Number && reply.Error != "" {
			return nil, &callFailure{call.Number, reply.Error}
		} else if reply != nil && reply.Call == call.Number {
			return parseTerms(reply.Terms)
		} else if err := s.sleep(ctx); err != nil {
			return nil, err
		}
	}
}
