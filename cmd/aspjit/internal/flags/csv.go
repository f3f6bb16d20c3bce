package flags

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
)

// mostColumns is what a spreadsheet can hold.
const mostColumns = 1 << 14

func isPredicateName(name string) bool {
	return strings.TrimPrefix(name, "-") != "" && aspjit.Func(name).Kind() == aspjit.KindFunc
}

func setFacts(s *Settings, value string) error {
	predicate, file, _ := strings.Cut(value, "=")
	name, columns := splitColumns(predicate)
	if file == "" || !isPredicateName(name) {
		return want("NAME=FILE or NAME(COLUMN,...)=FILE, as in city=cities.csv, with a name that starts with a lower-case letter")
	}
	s.Tables = append(s.Tables, aspjit.Table{Predicate: name, Columns: columns, Name: file})
	return nil
}

func setCSV(s *Settings, value string) error {
	if s.Style.Format != output.Text {
		return errors.New("give only one of --csv, --jsonl and --outf")
	}
	name, columns := splitColumns(value)
	if columns == nil {
		name, columns = numberColumns(value)
	}
	if columns == nil || !isPredicateName(name) {
		return want("a predicate with arguments, as in assign/3, or in assign(Who,Day,Shift) to name the columns")
	}
	s.Style.Format, s.Style.Table = output.CSV, output.Table{Name: name, Columns: columns}
	return nil
}

// splitColumns reads name(Column,...). Anything else is all name.
func splitColumns(value string) (name string, columns []string) {
	name, list, _ := strings.Cut(value, "(")
	list, closed := strings.CutSuffix(list, ")")
	for column := range strings.SplitSeq(list, ",") {
		columns = append(columns, strings.TrimSpace(column))
	}
	if !closed || slices.Contains(columns, "") {
		return value, nil
	}
	return name, columns
}

// numberColumns reads name/arity, and makes up the names of the columns.
func numberColumns(value string) (name string, columns []string) {
	name, digits, _ := strings.Cut(value, "/")
	if arity, err := strconv.Atoi(digits); err == nil && arity <= mostColumns {
		for i := range arity {
			columns = append(columns, fmt.Sprintf("%s_%d", strings.TrimPrefix(name, "-"), i+1))
		}
	}
	return name, columns
}
