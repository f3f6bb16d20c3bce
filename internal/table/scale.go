package table

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/source"
)

// A scale turns the decimal numbers of one column into integers, exactly or not at all.
type scale struct {
	*layout
	name   string
	factor *big.Int
	// first is the first cell with a decimal mark. The others must have the same mark.
	first cell
	// settled says that some cell shows the mark to be a decimal one, as 1.5 and 0.250 do and 1.250 does not.
	settled bool
}

// splitScales reads names such as "Price*100". It returns the names of the columns, and a scale or nil for each.
func (l *layout) splitScales(names []string) ([]string, []*scale) {
	names, scales := slices.Clone(names), make([]*scale, len(names))
	for i, name := range names {
		star := strings.LastIndexByte(name, '*')
		if star < 0 || slices.ContainsFunc(l.header, func(c cell) bool { return strings.EqualFold(c.text, name) }) {
			continue
		}
		if factor, ok := plainInteger(strings.TrimSpace(name[star+1:])); ok && factor > 0 {
			names[i] = strings.TrimSpace(name[:star])
			scales[i] = &scale{layout: l, name: names[i], factor: big.NewInt(factor)}
		}
	}
	return names, scales
}

// longestDecimal keeps a damaged cell from costing quadratic time.
const longestDecimal = 100

// apply returns the scaled value of a cell. A cell that is no number at all, such as an empty one, has none.
func (s *scale) apply(c cell) (n int64, isNumber bool, err error) {
	unsigned := strings.TrimLeft(c.text, "+-")
	whole, fraction, marked := strings.Cut(strings.Replace(unsigned, ",", ".", 1), ".")
	if !allDigits(whole+fraction) || len(c.text) > min(len(unsigned)+1, longestDecimal) {
		if looksLikeNumber(c.text) {
			err = s.errorf(c, "cannot be scaled; save the column as plain numbers such as -1200.5, with no grouping, exponent or unit")
		}
		return 0, false, err
	}
	if marked {
		if s.first.text == "" {
			s.first = c
		} else if mark(c) != mark(s.first) {
			return 0, false, s.errorf(c, "has another mark than %s, so one of them groups thousands; save the column without grouping",
				quote(s.first.text))
		}
		s.settled = s.settled || len(fraction) != 3 || whole == "" || len(whole) > 3 || whole[0] == '0'
	}
	value, _ := new(big.Rat).SetString("0" + whole + "." + fraction + "0")
	if value.Mul(value, new(big.Rat).SetInt(s.factor)); c.text[0] == '-' {
		value.Neg(value)
	}
	switch {
	case !value.IsInt():
		return 0, false, s.errorf(c, "times %v is no integer, and nothing is rounded; scale by %v, or round the column in the spreadsheet",
			s.factor, s.enough(value))
	case !value.Num().IsInt64():
		return 0, false, s.errorf(c, "times %v does not fit into 64 bits; use a smaller factor", s.factor)
	}
	return value.Num().Int64(), true, nil
}

// enough returns the factor, times the least power of ten that makes an integer of a scaled value.
func (s *scale) enough(scaled *big.Rat) *big.Int {
	factor, ten := new(big.Int).Set(s.factor), big.NewRat(10, 1)
	for ; !scaled.IsInt(); scaled.Mul(scaled, ten) {
		factor.Mul(factor, ten.Num())
	}
	return factor
}

func mark(c cell) byte { return c.text[strings.IndexAny(c.text, ".,")] }

// finish judges a column in which every mark has three digits after it, and so could group thousands.
// A file with semicolons comes from a country with a decimal comma, and any other probably does not.
func (s *scale) finish(warn func(source.Warning)) error {
	if s.first.text == "" || s.settled {
		return nil
	}
	if (mark(s.first) == ',') != (s.body.separator == ';') {
		return s.errorf(s.first,
			"could have a decimal mark or a mark for thousands; save the column without grouping, or with four decimals")
	}
	if warn != nil && s.body.separator != ',' {
		doubt := s.errorf(s.first,
			"is read as a number with three decimals; if its mark groups thousands, save the column without grouping")
		warn(source.Warning{Pos: doubt.Pos, Class: source.Other, Message: doubt.Message})
	}
	return nil
}

func (s *scale) errorf(c cell, format string, args ...any) *source.Error {
	return source.Errorf(s.body.place(c.at), "%s in the column %s %s", quote(c.text), quote(s.name), fmt.Sprintf(format, args...))
}
