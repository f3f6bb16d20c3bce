package serve

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/aspjit/aspjit"
)

// A client talks to a server through pipes.
type client struct {
	t     *testing.T
	in    io.WriteCloser
	out   *bufio.Scanner
	ended chan struct{}
}

const longestInTests = 1000

func connect(t *testing.T) *client {
	files := fstest.MapFS{"lib.lp": {Data: []byte("q(@g).\n  #script (python)\nlib #end.")}}
	host := Host{Settings: Settings{Compiler: aspjit.Compiler{ReadFile: files.ReadFile}}}
	host.Ops = map[string]func(context.Context, Request) (any, error){
		"echo": func(_ context.Context, r Request) (any, error) { return r.Name, nil },
	}
	requests, in := io.Pipe()
	out, events := io.Pipe()
	c := &client{t, in, bufio.NewScanner(out), make(chan struct{})}
	go func() {
		defer close(c.ended)
		Stream(t.Context(), host, requests, events, longestInTests)
		events.Close()
	}()
	t.Cleanup(func() { in.Close(); out.Close() })
	return c
}

// play follows a dialogue. A line that starts with ">" is sent, and each other line must be in a later event.
// Answers, errors and the ends of requests cannot be passed over.
func (c *client) play(dialogue string) {
	c.t.Helper()
	for line := range strings.Lines(strings.TrimSpace(dialogue)) {
		line = strings.TrimSpace(line)
		if request, ok := strings.CutPrefix(line, "> "); ok {
			io.WriteString(c.in, request+"\n")
			continue
		}
		for {
			if !c.out.Scan() {
				c.t.Fatalf("the server has ended before %s", line)
			}
			var e Event
			if err := json.Unmarshal(c.out.Bytes(), &e); err != nil {
				c.t.Fatal(err)
			}
			if strings.Contains(c.out.Text(), line) {
				break
			} else if e.Done || e.Answer != nil {
				c.t.Fatalf("got %s, want %s", c.out.Text(), line)
			}
		}
	}
}

const endless = `{"id":1,"op":"open","sources":[{"name":"p","text":"1 { in(P,1..19) } 1 :- P = 1..20. :- 2 { in(P,H) }, H = 1..19."}]}`

func TestDialogues(t *testing.T) {
	for name, dialogue := range map[string]string{
		"a whole program": `
			> {"id":1,"op":"open","sources":[{"name":"p","text":"#show 1. #show (a,b)."}],"tables":[{"predicate":"t","text":"a,b\n1,x\n"}]}
			{"id":1,"done":true}
			> {"id":2,"op":"solve","group":true}
			"atoms":["(a,b)","1","t(1,\"x\")"],"predicates":[{"name":"","arity":1,"count":2},{"name":"t","arity":2,"count":1}]
			"exhausted":true
			> {"id":3,"op":"possible","name":"t/2"}
			"possible":[{"atom":"t(1,\"x\")","fact":true}]
			> {"id":4,"op":"verify","atoms":[]}
			"valid":false
			> {"id":5,"op":"csv","atoms":["p(1,\"a,b\")"],"columns":["N","S"]}
			"text":"N,S\n1,\"a,b\"\n"
			> {"id":6,"op":"echo","name":"x"}
			"result":"x"`,
		"steps, externals and a core": `
			> {"id":1,"op":"add","sources":[{"name":"p","text":"#const n=2. #external e. #program s(t). p(t) :- e, f."}],"facts":["f"]}
			{"id":1,"done":true}
			> {"id":2,"op":"ground","parts":[{"name":"base"},{"name":"s","args":["1+1"]}]}
			{"id":2,"done":true}
			> {"id":3,"op":"solve","assume":[{"atom":"p(2)"}]}
			"core":[{"atom":"p(2)","not":false}]
			> {"id":4,"op":"assign","atom":"e","truth":"true"}
			{"id":4,"done":true}
			> {"id":5,"op":"solve"}
			"atoms":["e","f","p(2)"]
			"answers":1
			> {"id":6,"op":"constant","name":"n"}
			"text":"2"
			> {"id":7,"op":"assign","atom":"f","truth":"true"}
			"class":"not-external"
			> {"id":8,"op":"conflict","assume":[{"atom":"e","not":true}]}
			"kind":"conflict"`,
		"questions about an answer": `
			> {"id":1,"op":"open","hidden":true,"sources":[{"name":"p","text":"{ a; b }. c :- a. :- b. #show. #show 1 : c."}]}
			> {"id":2,"op":"solve","limit":1,"assume":[{"atom":"a"}]}
			{"id":1,"done":true}
			"atoms":["1"]
			"answers":1
			> {"id":3,"op":"whole","answer":1}
			"atoms":["a","c"],"terms":["1"]
			> {"id":4,"op":"why","answer":1,"atom":"c"}
			"kind":"derived"
			> {"id":5,"op":"why-not","atoms":[],"atom":"b"}
			"kind":"impossible"
			> {"id":6,"op":"why","answer":2,"atom":"c"}
			has not kept
			> {"id":7,"op":"why","atoms":["2"],"atom":"c"}
			no answer of the program`,
		"a window": `
			> {"id":1,"op":"add","sources":[{"name":"p","text":"{ p(1..9) }."}]}
			> {"id":2,"op":"ground"}
			> {"id":3,"op":"solve","window":1}
			{"id":1,"done":true}
			{"id":2,"done":true}
			"number":1,
			> {"id":4,"op":"predicates","during":3}
			"predicates":["p/1"]
			> {"id":5,"op":"ground","during":3}
			cannot run during a search
			> {"id":3,"op":"resume","answer":1,"window":2,"whole":true}
			"whole":{"shown":true}
			"number":3,
			> {"id":3,"op":"cancel"}
			"class":"cancelled"
			> {"id":6,"op":"solve","from":7,"count":1}
			"number":7,
			"answers":7`,
		"scripts and calls": `
			> {"id":1,"op":"open","scripts":true,"sources":[{"name":"p","text":"#script (python) main #end. p(@f(\"#script\")). %* @h *% #include \"lib.lp\"."}]}
			"code":" main "
			"code":"\nlib ","position":{"file":"lib.lp","line":2,"column":3}
			{"id":1,"done":true}
			> {"id":2,"op":"solve"}
			"call":{"number":1,"step":1,
			> {"id":2,"op":"reply","call":1,"terms":["1","2"]}
			"call":{"number":2,"step":1,
			> {"id":2,"op":"reply","call":2,"error":"no luck"}
			"class":"function"`,
		"bad requests": `
			> {"id":1,"op":"hello"
			{"id":0,"done":true,"errors":[{"class":"request"
			> {"id":2,"op":"hello","colour":1}
			{"id":2,"done":true,"errors":[{"class":"request"
			> {"id":3,"op":"hello"} {}
			more than one request
			> {"id":4,"op":"fly"}
			there is no operation
			> {"id":5,"op":"hello","name":"` + strings.Repeat("x", 100*longestInTests) + `"}
			{"id":5,"done":true,"errors":[{"class":"request","message":"the request is longer
			> {"id":6,"op":"hello","version":99}
			speaks version 99
			> {"id":7,"op":"solve","assume":[{"atom":"p(X)"}]}
			is not a ground term
			> {"id":8,"op":"solve","window":-1}
			is negative
			> {"id":9,"op":"open","sources":[{"name":"p","text":"a :- ."},{"name":"none.lp"}]}
			cannot read this file
			> {"id":10,"op":"open","sources":[{"name":"p","text":"#script (python) #end."}]}
			python -m aspjit
			> {"id":11,"op":"configure","flags":["-n0"]}
			takes no flags
			> {"id":12,"op":"hello","version":1}
			{"id":12,"done":true,"version":1}`,
		"a time limit": `
			> ` + endless + `
			> {"id":2,"op":"solve","seconds":0.01}
			{"id":1,"done":true}
			"class":"limit"`,
	} {
		t.Run(name, func(t *testing.T) { connect(t).play(dialogue) })
	}
}

func TestClosingTheInputCancelsASearch(t *testing.T) {
	c := connect(t)
	c.play("> " + endless + "\n" + `> {"id":2,"op":"solve"}`)
	c.in.Close()
	c.play(`{"id":1,"done":true}` + "\n" + `"class":"cancelled"`)
	<-c.ended
}
