package flags

import (
	"errors"
	"strings"

	"github.com/aspjit/aspjit"
)

// A Mode is the part of clingo's pipeline that runs.
type Mode uint8

const (
	AnyMode Mode = iota // as the other flags imply
	AsClingo
	AsGringo
	AsClasp
)

// FormatReify is the ground program as facts.
const FormatReify aspjit.Format = "reify"

func setMode(s *Settings, value string) error {
	return oneOf(&s.Mode, value, map[string]Mode{"clingo": AsClingo, "gringo": AsGringo, "clasp": AsClasp})
}

func setText(s *Settings, _ string) error { return setGroundFormat(s, "text") }

// setGroundFormat also turns clingo into gringo.
func setGroundFormat(s *Settings, value string) error {
	switch {
	case strings.EqualFold(value, "smodels"):
		return errUnsupported
	case s.Format != "":
		return errors.New("give only one of --text, --output and --pre")
	case s.Mode == AsClingo || s.Mode == AsClasp:
		return errors.New("--text and --output can only be used with --mode=gringo")
	}
	s.Mode = AsGringo
	return oneOf(&s.Format, value, map[string]aspjit.Format{
		"intermediate": aspjit.FormatAspif, "text": aspjit.FormatText, "reify": FormatReify,
	})
}

// setPreprocessed asks for the program that the search would get, in any mode.
func setPreprocessed(s *Settings, value string) error {
	if !strings.EqualFold(value, "aspif") {
		return errUnsupported
	}
	s.Mode = AnyMode
	return setGroundFormat(s, "intermediate")
}

// setPreservedFacts comes after the flags that ask for a ground program. The grounder always leaves facts out of bodies.
func setPreservedFacts(s *Settings, where string) error {
	var preserves bool
	switch err := oneOf(&preserves, where, map[string]bool{"none": false, "body": true, "symtab": true, "all": true}); {
	case err != nil || !preserves:
		return err
	case s.Command&(Ground|Gringo) != 0 || s.Mode == AsGringo:
		return errors.New("--keep-facts and --preserve-facts are not supported when a ground program is written")
	}
	return nil
}

func setOutputDebug(_ *Settings, value string) error {
	if !strings.EqualFold(value, "none") {
		return errUnsupported
	}
	return nil
}
