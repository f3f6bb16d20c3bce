// Package serve offers a solver to programs in other languages, as docs/protocol.md describes. It uses the offered API alone.
//
// A Server takes lines of JSON and sends lines of JSON, and its host carries them: aspjit serve on standard input and
// output, and the playground as messages of a worker. One goroutine runs all requests in order, so only the queue is
// locked. The three messages that steer a running request (cancel, resume and reply) pass the queue.
package serve

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/aspjit/aspjit"
)

// A Host is what a server gets from the program that it is part of. Only Send is needed.
type Host struct {
	// Send passes on one event, without a line end, and may be called from several goroutines.
	// Unless the event is urgent, it may wait a moment for others to go with it.
	Send func(line []byte, urgent bool)
	// Settings hold until a request has flags.
	Settings Settings
	// Configure reads flags. If it is nil, they are refused.
	Configure func(flags []string, notice func(string)) (Settings, error)
	// Warning and Mistake lay out messages as clingo does.
	Warning func(aspjit.Warning) string
	Mistake func(*aspjit.Error) string
	// CPU returns the processor time that the process has used.
	CPU func() time.Duration
	// Ops are more operations. Each returns the result of a request.
	Ops map[string]func(context.Context, Request) (any, error)
}

// Settings are what flags ask for.
type Settings struct {
	Flags, Files []string // the flags as --name=value, and the other arguments
	Compiler     aspjit.Compiler
	Sources      []aspjit.Source // that flags add to the program
	Options      aspjit.Options
	Silenced     map[string]bool // classes of warning
	// Limit, unless it is nil, returns the context for one request.
	Limit func(context.Context) (context.Context, context.CancelFunc)
	// Stopped, unless it is nil, reports whether an error comes from Limit.
	Stopped func(error) bool
}

// A Server is the solver of one client.
type Server struct {
	host Host
	wake chan struct{} // a message has come

	mu      sync.Mutex
	queue   []*task
	running []*task // a search, and then a request that runs during it
	closed  bool

	settings  Settings
	program   *aspjit.Program
	session   *aspjit.Session // nil until the program is added to or grounded
	twin      *aspjit.Session // answers questions while session is searching
	scripts   *scripts        // nil unless the client runs them
	search    *search         // the latest
	calls     int64
	hidden    bool   // answers keep their hidden guesses
	directory string // from which files are named
}

// A task is a request on its way.
type task struct {
	Request
	ctx    context.Context
	cancel context.CancelCauseFunc
	result Event

	// Under the server's lock:
	seen, window int64
	whole        bool
	atAnswer     bool // the search is passing one on
	left         bool // it was cancelled there
	reply        *Request
}

// New returns a server with an empty program.
func New(host Host) *Server {
	return &Server{host: host, settings: host.Settings, wake: make(chan struct{}, 1), program: aspjit.MustCompile("")}
}

var errCancelled = errors.New("cancelled")

// Receive takes a line from the client. It does not wait for the request to run, and may be called from any goroutine.
func (s *Server) Receive(line []byte) {
	var r Request
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&r)
	if err == nil && len(bytes.TrimSpace(line[decoder.InputOffset():])) > 0 {
		err = errors.New("a line has more than one request")
	}
	if err != nil {
		s.Refuse(r.ID, fmt.Errorf("cannot read the request: %w", err))
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if r.Op == "cancel" || r.Op == "resume" || r.Op == "reply" {
		s.steer(r)
	} else {
		t := &task{Request: r, window: r.Window, whole: r.Whole}
		t.ctx, t.cancel = context.WithCancelCause(context.Background())
		s.queue = append(s.queue, t)
	}
	s.signal()
}

// Refuse ends a request that cannot be run. id is 0 if it is unknown.
func (s *Server) Refuse(id int64, err error) {
	s.send(&Event{ID: id, Done: true, Errors: []Problem{{Class: "request", Message: err.Error()}}})
}

// steer passes a message to the request that has its ID. If that has just ended, there is nothing to do.
func (s *Server) steer(r Request) {
	for _, t := range slices.Concat(s.running, s.queue) {
		switch {
		case t.ID != r.ID:
		case r.Op == "cancel" && t.atAnswer && len(s.running) == 1:
			t.left = true // cancelling the context would cost a session its engine
		case r.Op == "cancel":
			t.cancel(errCancelled)
		case r.Op == "resume":
			t.seen, t.window, t.whole = r.Answer, r.Window, r.Whole
		default:
			t.reply = &r
		}
	}
}

func (s *Server) signal() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Close says that no more lines will come.
func (s *Server) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.signal()
}

// Run runs requests until the server is closed and has none left. When ctx ends, they are all cancelled.
func (s *Server) Run(ctx context.Context) {
	for {
		s.mu.Lock()
		t, closed := s.take(func(*task) bool { return true }), s.closed
		s.mu.Unlock()
		switch {
		case t != nil:
			stop := context.AfterFunc(ctx, func() { t.cancel(errCancelled) })
			s.run(t)
			stop()
		case closed || ctx.Err() != nil:
			return
		default:
			select {
			case <-s.wake:
			case <-ctx.Done():
			}
		}
	}
}

// take moves the first task that is wanted from the queue to those that run. It needs the lock.
func (s *Server) take(wanted func(*task) bool) *task {
	at := slices.IndexFunc(s.queue, wanted)
	if at < 0 {
		return nil
	}
	t := s.queue[at]
	s.queue, s.running = slices.Delete(s.queue, at, at+1), append(s.running, t)
	return t
}

// run runs a task that has been taken, and sends its last event.
func (s *Server) run(t *task) {
	ctx, release := s.limited(t)
	err := s.dispatch(ctx, t)
	release()
	t.cancel(nil)
	s.mu.Lock()
	s.running = s.running[:len(s.running)-1]
	s.mu.Unlock()
	t.result.ID, t.result.Done, t.result.Errors = t.ID, true, s.problems(err)
	s.send(&t.result)
}

// current returns the task that is running. It is for the goroutine of Run.
func (s *Server) current() *task { return s.running[len(s.running)-1] }

var errTimeLimit = errors.New("time limit reached")

func (s *Server) limited(t *task) (context.Context, func()) {
	ctx, release := t.ctx, func() {}
	if s.settings.Limit != nil {
		ctx, release = s.settings.Limit(ctx)
	}
	const forever = 1e9
	if t.Seconds <= 0 || t.Seconds > forever {
		return ctx, release
	}
	timed, stop := context.WithTimeoutCause(ctx, time.Duration(t.Seconds*float64(time.Second)), errTimeLimit)
	return timed, func() { stop(); release() }
}

func (s *Server) dispatch(ctx context.Context, t *task) error {
	if t.Version != 0 && t.Version != Version {
		return refusal("the client speaks version %d of the protocol, and this aspjit speaks version %d", t.Version, Version)
	}
	s.directory = cmp.Or(t.Directory, s.directory)
	if op := s.question(t.Op); op != nil {
		return op(ctx, t)
	}
	if s.searching() {
		return refusal("%q cannot run during a search", t.Op)
	}
	if op := s.command(t.Op); op != nil {
		return op(ctx, t)
	}
	if op := s.host.Ops[t.Op]; op != nil {
		var err error
		t.result.Result, err = op(ctx, t.Request)
		return err
	}
	return refusal("there is no operation %q", t.Op)
}

type operation func(context.Context, *task) error

// command returns an operation that changes the server, or nil.
func (s *Server) command(name string) operation {
	return map[string]operation{
		"configure": s.configure, "open": s.open, "add": s.add, "ground": s.ground, "assign": s.assign, "solve": s.solve,
	}[name]
}

// question returns an operation that can also run during a search, or nil.
func (s *Server) question(name string) operation {
	return map[string]operation{
		"hello": s.hello, "constant": s.constant, "predicates": s.predicates, "possible": s.possible, "whole": s.wholeAnswer,
		"why": s.why, "why-not": s.whyNot, "conflict": s.conflict, "verify": s.verify, "plan": s.plan, "vet": s.vet, "csv": s.csv,
	}[name]
}

func (s *Server) hello(_ context.Context, t *task) error {
	t.result.Version = Version
	return nil
}

func (s *Server) send(e *Event) { s.post(e, true) }

func (s *Server) post(e *Event, urgent bool) {
	line, err := json.Marshal(e)
	if err != nil {
		s.Refuse(e.ID, fmt.Errorf("cannot write the result: %w", err))
		return
	}
	s.host.Send(line, urgent)
}
