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

// A TableFile is a predicate that --csv writes to a file.
type TableFile struct {
	Table output.Table
	File  string
}

// TablesOut returns all predicates that --csv names.
func (s *Settings) TablesOut() (tables []output.Table) {
	if s.Style.Table.Name != "" {
		tables = append(tables, s.Style.Table)
	}
	for _, out := range s.TableFiles {
		tables = append(tables, out.Table)
	}
	return tables
}

func setCSV(s *Settings, value string) error {
	if s.Style.Format != output.Text && s.Style.Format != output.CSV {
		return errors.New("give only one of --csv, --jsonl and --outf")
	}
	predicate, file := splitFile(strings.TrimSpace(value))
	name, columns := splitColumns(predicate)
	if columns == nil {
		name, columns = numberColumns(predicate)
	}
	table := output.Table{Name: name, Columns: columns}
	switch {
	case columns == nil || !isPredicateName(name) || file == "":
		return want("a predicate with arguments, as in assign/3, or in assign(Who,Day,Shift) to name the columns, with or without =FILE")
	case file != "-":
		s.TableFiles = append(s.TableFiles, TableFile{table, file})
	case s.Style.Table.Name != "":
		return fmt.Errorf("only one --csv can go to standard output; give the others a file, as in --csv='%s=%s.csv'", predicate, name)
	default:
		s.Style.Table = table
	}
	s.Style.Format = output.CSV
	return nil
}

// splitFile reads PREDICATE=FILE, where the name of a column may have an equals sign too. Without a file it gives "-".
func splitFile(value string) (predicate, file string) {
	start := 0
	if bracket := strings.IndexAny(value, "(="); bracket >= 0 && value[bracket] == '(' {
		start = strings.Index(value, ")=")
	}
	if equals := strings.IndexByte(value[max(start, 0):], '='); start >= 0 && equals >= 0 {
		return value[:start+equals], value[start+equals+1:]
	}
	return value, "-"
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
