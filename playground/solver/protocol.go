package main

import "github.com/aspjit/aspjit"

// These types are mirrored in page/src/protocol.ts.

type request struct {
	Task    string  `json:"task"` // "check", "solve", "why" or "plan"
	Program string  `json:"program"`
	Tables  []table `json:"tables"`
	// Limit is how many answers to find, or with "why" the number of the answer that is meant.
	Limit int64  `json:"limit"`
	Atom  string `json:"atom"`
}

type table struct {
	Predicate string `json:"predicate"`
	Text      string `json:"text"`
}

// An event has one of its fields set.
type event struct {
	Problem *problem `json:"problem,omitempty"`
	Answer  *answer  `json:"answer,omitempty"`
	Summary *summary `json:"summary,omitempty"`
	Reason  *reason  `json:"reason,omitempty"`
	Plan    string   `json:"plan,omitempty"`
	Done    bool     `json:"done,omitempty"`
}

type problem struct {
	Position aspjit.Position `json:"position,omitzero"`
	End      aspjit.Position `json:"end,omitzero"`
	Message  string          `json:"message"`
	Warning  bool            `json:"warning"`
}

// Integers travel as text, because JavaScript's numbers have only 53 bits.
type answer struct {
	Number     int64        `json:"number"`
	Costs      []string     `json:"costs"`
	Predicates []*predicate `json:"predicates"`
}

type predicate struct {
	Name  string `json:"name"` // empty for shown terms that are no atoms
	Arity int    `json:"arity"`
	Count int    `json:"count"`
	Rows  []row  `json:"rows"` // the first maxRows
}

type row struct {
	Atom  string   `json:"atom"`
	Cells []string `json:"cells"`
}

type summary struct {
	Answers   int64   `json:"answers"`
	Exhausted bool    `json:"exhausted"`
	Optimal   bool    `json:"optimal"`
	Seconds   float64 `json:"seconds"`
}

// A reason is an [aspjit.Explanation] with its bindings as text.
type reason struct {
	Kind     string      `json:"kind"`
	Text     string      `json:"text"`
	Rule     aspjit.Rule `json:"rule,omitzero"`
	Bindings string      `json:"bindings"`
	Because  []*reason   `json:"because"`
}
