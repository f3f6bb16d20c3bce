package vet

import (
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// reportMisfit reports that t, whose domain is own, never equals what other names, whose domain is d.
func (j *join) reportMisfit(t ast.Term, own domain, other string, d domain) {
	text, meant := j.format(t), j.meant(t, d)
	if meant != "" {
		meant = "; did you mean " + meant + "?"
	}
	written := t.Kind == ast.Atomic || t.Kind == ast.Function
	switch sameKind := j.kindsOf(own)&j.kindsOf(d) != 0; {
	case j.isUndefined(t) && j.kindsOf(d) == integers:
		j.reportUndefined(t, other+" is always an integer")
	case !sameKind && written:
		kind := j.describe(domain{all: j.kindsOf(own)})
		j.reportf(j.place(t), KindMismatch, "%s is %s, but %s is always %s%s", text, kind, other, j.describe(d), j.cure(meant, own, d))
	case !sameKind:
		j.reportf(j.place(t), KindMismatch, "%s is always %s, but %s is always %s%s",
			text, j.describe(own), other, j.describe(d), j.cure("", own, d))
	case written && meant != "":
		j.reportf(j.place(t), NeverFires, "%s is never %s, only %s%s", other, text, j.list(d), meant)
	case d.varies || own.varies:
	case written:
		j.reportf(j.place(t), NeverFires, "%s is never %s, only %s; check the spelling, or the facts", other, text, j.list(d))
	default:
		j.reportf(j.place(t), NeverFires, "%s is %s here, and %s never is; check the order of the arguments", text, j.list(own), other)
	}
}

// meant returns the member of d of which t could be a misspelling, or "".
func (j *join) meant(t ast.Term, d domain) string {
	if t.Kind != ast.Atomic && t.Kind != ast.Function {
		return ""
	}
	if t.Kind == ast.Function && len(t.Args) > 0 {
		if at := slices.IndexFunc(d.shapes, func(s shape) bool { return t.Name != "" && alike(s.name, t.Name) }); at >= 0 {
			return j.list(domain{shapes: d.shapes[at : at+1]})
		}
		return ""
	}
	text := strings.Trim(j.format(t), `"`)
	for _, similar := range []func(a, b string) bool{strings.EqualFold, alike} {
		if at := slices.IndexFunc(d.names, func(v term.Value) bool { return similar(j.terms.Text(v), text) }); at >= 0 {
			return j.terms.Format(d.names[at])
		}
	}
	return ""
}

// cure says what to do about two domains of different kinds.
func (j *join) cure(meant string, a, b domain) string {
	switch both := j.kindsOf(a) | j.kindsOf(b); {
	case meant != "":
		return meant
	case both == constants|texts:
		return "; a string never equals a constant, and the words in a table are strings, so write both in quotes"
	case both == integers|texts && j.scaleHint(a)+j.scaleHint(b) != "":
		return j.scaleHint(j.unite(a, b))
	}
	return "; check the order of the arguments"
}

// scaleHint gives the cure for strings that look like decimal numbers, and "" for other domains.
func (c *checker) scaleHint(d domain) string {
	decimal := func(v term.Value) bool {
		text := c.terms.Text(v)
		return strings.ContainsAny(text, ".,") && strings.Trim(text, "+-.,0123456789") == ""
	}
	if slices.ContainsFunc(d.names, decimal) {
		return "; a table's decimal column becomes integers if it is scaled, as in item(Name,Price*100)"
	}
	return ""
}
