package aspjit

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/internal/session"
)

// Structs returns one fact of a predicate for each row. The exported fields of T are its arguments, in their order.
//
//	type Pod struct {
//		Name  string `asp:"constant"`
//		Cores int
//		Notes string `asp:"-"`
//	}
//
//	aspjit.Structs("pod", pods)   // pod(web,2). pod(db,8).
//
// An integer is an integer, a string a string, a bool the constant true or false, a [Term] itself, and a struct a tuple.
// The tag "constant" makes a string a constant, the tag "function=f" makes a struct the term f(...), and "-" leaves a field out.
// Any other type or tag, and a value that no term can hold, is an error of the call that is given the facts.
func Structs[T any](predicate string, rows []T) Facts { return structs[T]{predicate, rows} }

type structs[T any] struct {
	predicate string
	rows      []T
}

func (s structs[T]) addTo(in *session.Input) error {
	c, err := structCodec(reflect.TypeFor[T](), s.predicate)
	for i := 0; err == nil && i < len(s.rows); i++ {
		if err = c.encode(reflect.ValueOf(&s.rows[i]).Elem()).addTo(in); err != nil {
			err = &Error{Message: fmt.Sprintf("row %d of the facts for %s: %v", i+1, s.predicate, err)}
		}
	}
	return err
}

// Decode returns the atoms of a predicate as structs, whose fields are as for [Structs].
// It is an error if an argument does not fit its field, or if the atoms of that name all have another arity.
func Decode[T any](atoms Atoms, predicate string) ([]T, error) {
	c, err := structCodec(reflect.TypeFor[T](), predicate)
	if err != nil {
		return nil, err
	}
	want := signature(predicate, c.arity)
	terms := atoms.Of(predicate, c.arity)
	for _, group := range atoms.groups() {
		if len(terms) == 0 && group.Name == want.Name && group.Negated == want.Negated {
			return nil, fmt.Errorf("aspjit: %s has the fields for %s, but the atoms are of %s", reflect.TypeFor[T](), want, group.Signature)
		}
	}
	rows := make([]T, len(terms))
	for i, t := range terms {
		if err := c.decode(t, reflect.ValueOf(&rows[i]).Elem()); err != nil {
			return nil, fmt.Errorf("aspjit: cannot decode %s: %w", t, err)
		}
	}
	return rows, nil
}

// A codec goes between the values of one type and terms.
type codec struct {
	encode func(reflect.Value) Term // which is invalid if the value has none
	decode func(Term, reflect.Value) error
	arity  int // of a struct
}

func structCodec(t reflect.Type, name string) (codec, error) {
	if t.Kind() != reflect.Struct {
		return codec{}, fmt.Errorf("aspjit: %s is not a struct", t)
	}
	var fields []reflect.StructField
	var codecs []codec
	for i := range t.NumField() {
		if field := t.Field(i); field.IsExported() && field.Tag.Get("asp") != "-" {
			c, err := fieldCodec(t, field)
			if err != nil {
				return codec{}, err
			}
			fields, codecs = append(fields, field), append(codecs, c)
		}
	}
	encode := func(v reflect.Value) Term {
		args := make([]Term, len(fields))
		for i, field := range fields {
			args[i] = codecs[i].encode(v.FieldByIndex(field.Index))
		}
		return Func(name, args...)
	}
	decode := func(term Term, v reflect.Value) error {
		args := term.Args()
		if term.Kind() != KindFunc || term.Name() != name || len(args) != len(fields) {
			return fmt.Errorf("%s is not of the form %s(...) with %d arguments", term, name, len(fields))
		}
		for i, field := range fields {
			if err := codecs[i].decode(args[i], v.FieldByIndex(field.Index)); err != nil {
				return fmt.Errorf("field %s: %w", field.Name, err)
			}
		}
		return nil
	}
	return codec{encode, decode, len(fields)}, nil
}

func fieldCodec(owner reflect.Type, field reflect.StructField) (codec, error) {
	tag, zero := field.Tag.Get("asp"), reflect.Zero(field.Type)
	function, isFunction := strings.CutPrefix(tag, "function=")
	switch kind := field.Type.Kind(); {
	case field.Type == reflect.TypeFor[Term]():
		if tag == "" {
			return codec{encode: func(v reflect.Value) Term { return v.Interface().(Term) }, decode: decodeTerm}, nil
		}
	case kind == reflect.Struct && (tag == "" || isFunction):
		// A struct without exported fields, such as a time, would lose its value in silence.
		if c, err := structCodec(field.Type, function); err != nil || c.arity > 0 {
			return c, err
		}
	case kind == reflect.String && tag == "constant":
		return codec{encode: encodeConstant, decode: decodeConstant}, nil
	case tag != "":
	case kind == reflect.String:
		return codec{encode: func(v reflect.Value) Term { return String(v.String()) }, decode: decodeString}, nil
	case kind == reflect.Bool:
		return codec{encode: func(v reflect.Value) Term { return Func(strconv.FormatBool(v.Bool())) }, decode: decodeBool}, nil
	case zero.CanInt() || zero.CanUint():
		return codec{encode: encodeInteger, decode: decodeInteger}, nil
	}
	return codec{}, fmt.Errorf("aspjit: no term stands for the field %s of %s, of type %s with the tag %q",
		field.Name, owner, field.Type, tag)
}

func decodeTerm(t Term, v reflect.Value) error {
	v.Set(reflect.ValueOf(t))
	return nil
}

func encodeConstant(v reflect.Value) Term {
	if strings.TrimPrefix(v.String(), "-") == "" {
		return Term{invalid + "a constant cannot be empty"}
	}
	return Func(v.String())
}

func decodeConstant(t Term, v reflect.Value) error {
	if t.Name() != t.text {
		return fmt.Errorf("%s is not a constant", t)
	}
	v.SetString(t.Name())
	return nil
}

func decodeString(t Term, v reflect.Value) error {
	if t.Kind() != KindString {
		return fmt.Errorf("%s is not a string; for a constant, tag the field with `asp:\"constant\"`", t)
	}
	v.SetString(t.Text())
	return nil
}

func decodeBool(t Term, v reflect.Value) error {
	if t.text != "true" && t.text != "false" {
		return fmt.Errorf("%s is neither true nor false", t)
	}
	v.SetBool(t.text == "true")
	return nil
}

func encodeInteger(v reflect.Value) Term {
	if v.CanInt() {
		return Int(v.Int())
	}
	if int64(v.Uint()) < 0 {
		return Term{fmt.Sprintf("%s%d is too large for an integer of 64 bits", invalid, v.Uint())}
	}
	return Int(int64(v.Uint()))
}

func decodeInteger(t Term, v reflect.Value) error {
	switch n := t.Int(); {
	case t.Kind() != KindInt:
		return fmt.Errorf("%s is not an integer", t)
	case v.CanInt() && !v.OverflowInt(n):
		v.SetInt(n)
	case v.CanUint() && n >= 0 && !v.OverflowUint(uint64(n)):
		v.SetUint(uint64(n))
	default:
		return fmt.Errorf("%s does not fit in %s", t, v.Type())
	}
	return nil
}
