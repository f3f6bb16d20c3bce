package aspjit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// UnmarshalJSON reads what [Term.MarshalJSON] writes. Anything else is an error, but null leaves t as it is.
func (t *Term) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	term, err := readTerm(decoder)
	if err == nil {
		err = term.check()
	}
	if err != nil {
		return fmt.Errorf("aspjit: cannot read a term from %.60s: %w", data, err)
	}
	*t = term
	return nil
}

var errNoTerm = errors.New(`want an integer, a string, or {"name": ..., "args": [...]}`)

func readTerm(decoder *json.Decoder) (Term, error) {
	token, err := decoder.Token()
	switch token := token.(type) {
	case string:
		return String(token), nil
	case json.Number:
		n, err := strconv.ParseInt(token.String(), 10, 64)
		return Int(n), err
	case json.Delim:
		if token == '{' {
			return readFunction(decoder)
		}
	}
	return Term{}, errors.Join(err, errNoTerm)
}

// readFunction reads the rest of an object.
func readFunction(decoder *json.Decoder) (Term, error) {
	var name *string
	var args []Term
	for decoder.More() {
		key, err := decoder.Token()
		if key == "name" {
			err = decoder.Decode(&name)
		} else if key == "args" {
			args, err = readArguments(decoder)
		} else if err == nil {
			err = errNoTerm
		}
		if err != nil {
			return Term{}, err
		}
	}
	if _, err := decoder.Token(); err != nil || name == nil {
		return Term{}, errNoTerm
	}
	if (*name == "#inf" || *name == "#sup") && len(args) == 0 {
		return Term{*name}, nil
	}
	return Func(*name, args...), nil
}

func readArguments(decoder *json.Decoder) (args []Term, err error) {
	if open, _ := decoder.Token(); open != json.Delim('[') {
		return nil, errNoTerm
	}
	for decoder.More() {
		arg, err := readTerm(decoder)
		if err != nil {
			return nil, err
		}
		args = append(args, arg)
	}
	_, err = decoder.Token()
	return args, err
}

// MarshalJSON writes the answer's fields under their names, with the atoms as a list of terms.
func (a Answer) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Atoms   []Term
		Number  int64
		Costs   []int64
		Optimal bool
		Open    int
	}{slices.AppendSeq([]Term{}, a.All()), a.Number, a.Costs, a.Optimal, a.Open})
}

// MarshalJSON writes the result's fields under their names, with the atoms as a list of terms.
func (r Result) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Atoms      []Term
		Violations []Violation
		Warnings   []Warning `json:",omitempty"`
	}{slices.AppendSeq([]Term{}, r.All()), r.Violations, r.Warnings})
}
