package serve

import "github.com/aspjit/aspjit"

// These types are described in docs/protocol.md. Terms and costs travel as text, since JSON has no integers of 64 bits.

// Version changes when a message changes its meaning. New operations and fields leave it as it is.
const Version = 1

// A Request is one line from the client. Each operation reads some of its fields.
type Request struct {
	ID int64  `json:"id"`
	Op string `json:"op"`
	// During is the ID of a search that the request need not wait for.
	During int64 `json:"during"`
	// Seconds, if positive, is how long the request may take.
	Seconds float64 `json:"seconds"`
	Version int     `json:"version"`

	Flags     []string `json:"flags"`
	Directory string   `json:"directory"`
	Hidden    bool     `json:"hidden"`
	Sources   []Source `json:"sources"`
	Tables    []Table  `json:"tables"`
	Facts     []string `json:"facts"`
	Parts     []Part   `json:"parts"`
	// Scripts says that the client runs #script blocks and answers calls of @ functions.
	Scripts bool `json:"scripts"`

	Limit    *int64    `json:"limit"`
	Assume   []Literal `json:"assume"`
	Yield    string    `json:"yield"`
	From     int64     `json:"from"`
	Count    int64     `json:"count"`
	Window   int64     `json:"window"`
	Whole    bool      `json:"whole"`
	Group    bool      `json:"group"`
	Progress bool      `json:"progress"`

	Answer  int64    `json:"answer"`
	Atom    string   `json:"atom"`
	Atoms   []string `json:"atoms"`
	Name    string   `json:"name"`
	Truth   string   `json:"truth"`
	Depth   int      `json:"depth"`
	Columns []string `json:"columns"`

	Call  int64    `json:"call"`
	Terms []string `json:"terms"`
	Error string   `json:"error"`
}

// A Source is a file of the program. Without a Text, the server reads it.
type Source struct {
	Name string  `json:"name"`
	Text *string `json:"text"`
}

// A Table is a CSV file. It has Text if that is UTF-8, and otherwise Base64.
type Table struct {
	Predicate string   `json:"predicate"`
	Columns   []string `json:"columns"`
	Name      string   `json:"name"`
	Text      string   `json:"text"`
	Base64    []byte   `json:"base64"`
}

// A Part is an [aspjit.Part].
type Part struct {
	Name string   `json:"name"`
	Args []string `json:"args"`
}

// A Literal is an [aspjit.Literal].
type Literal struct {
	Atom string `json:"atom"`
	Not  bool   `json:"not"`
}

// An Event is one line to the client. The last one for a request is Done, and has the result.
type Event struct {
	ID int64 `json:"id"`

	Answer   *Answer   `json:"answer,omitempty"`
	Solving  bool      `json:"solving,omitempty"`
	Progress *Progress `json:"progress,omitempty"`
	Warning  *Problem  `json:"warning,omitempty"`
	Script   *Script   `json:"script,omitempty"`
	Call     *Call     `json:"call,omitempty"`

	Done       bool           `json:"done,omitempty"`
	Errors     []Problem      `json:"errors,omitempty"`
	Version    int            `json:"version,omitempty"`
	Flags      []string       `json:"flags,omitempty"`
	Files      []string       `json:"files,omitempty"`
	Summary    *Summary       `json:"summary,omitempty"`
	Reason     *Reason        `json:"reason,omitempty"`
	Verdict    *Verdict       `json:"verdict,omitempty"`
	Text       string         `json:"text,omitempty"`
	Predicates []string       `json:"predicates,omitempty"`
	Possible   []PossibleAtom `json:"possible,omitempty"`
	Whole      *Whole         `json:"whole,omitempty"`
	// Result is that of an operation of the host.
	Result any `json:"result,omitempty"`
}

// A Problem is a warning or an error.
type Problem struct {
	Class    string          `json:"class"`
	Message  string          `json:"message"`
	Position aspjit.Position `json:"position,omitzero"`
	End      aspjit.Position `json:"end,omitzero"`
	Clingo   string          `json:"clingo,omitempty"` // the same in clingo's layout
	Call     int64           `json:"call,omitempty"`   // the call that failed
}

// An Answer is an [aspjit.Answer].
type Answer struct {
	Number     int64    `json:"number"`
	Costs      []string `json:"costs"`
	Optimal    bool     `json:"optimal"`
	Seconds    float64  `json:"seconds"`
	Atoms      []string `json:"atoms"`
	Predicates []Run    `json:"predicates,omitempty"`
	Whole      *Whole   `json:"whole,omitempty"`
}

// A Whole is all atoms of an answer, and the terms of its #show statements. If the answer shows just its atoms, it says only that.
type Whole struct {
	Shown bool     `json:"shown,omitempty"`
	Atoms []string `json:"atoms,omitempty"`
	Terms []string `json:"terms,omitempty"`
}

// A Run is the next Count atoms of an answer, which are of one predicate. Shown terms that are no atoms have no name, and arity 1.
type Run struct {
	Name  string `json:"name"`
	Arity int    `json:"arity"`
	Count int    `json:"count"`
}

// Progress is the state of a search.
type Progress struct {
	Answers int64    `json:"answers"`
	Bound   []string `json:"bound"` // no answer costs less; empty if that is unknown
	Seconds float64  `json:"seconds"`
}

// A Summary is an [aspjit.Report].
type Summary struct {
	Progress
	Exhausted      bool              `json:"exhausted"`
	Unsatisfiable  bool              `json:"unsatisfiable"`
	Optimal        bool              `json:"optimal"`
	OptimalAnswers int64             `json:"optimalAnswers"`
	Costs          []string          `json:"costs"`
	Core           []Literal         `json:"core"`
	CPU            float64           `json:"cpu"`
	Stats          map[string]string `json:"stats"`
}

// A Reason is an [aspjit.Explanation].
type Reason struct {
	Kind     string      `json:"kind"`
	Text     string      `json:"text"`
	Rule     aspjit.Rule `json:"rule,omitzero"`
	Bindings string      `json:"bindings"`
	Costs    []string    `json:"costs"`
	Unproven bool        `json:"unproven"`
	Sentence string      `json:"sentence"`
	Because  []*Reason   `json:"because"`
	Given    []*Reason   `json:"given"`
}

// A Verdict is an [aspjit.Verdict].
type Verdict struct {
	Valid      bool      `json:"valid"`
	Costs      []string  `json:"costs"`
	Priorities []string  `json:"priorities"`
	Flaws      []*Reason `json:"flaws"`
}

// A PossibleAtom is an [aspjit.PossibleAtom].
type PossibleAtom struct {
	Atom     string `json:"atom"`
	Fact     bool   `json:"fact,omitempty"`
	External bool   `json:"external,omitempty"`
}

// A Script is a #script block for the client to run. Its code starts on the line of Position.
type Script struct {
	Language string          `json:"language"`
	Code     string          `json:"code"`
	Position aspjit.Position `json:"position"`
}

// A Call asks the client for the values of an @ function.
type Call struct {
	Number int64    `json:"number"`
	Step   int64    `json:"step"` // the ID of the request that grounded the rule
	Name   string   `json:"name"`
	Args   []string `json:"args"`
}
