package table

import (
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
)

type reading struct {
	terms    *term.Table
	facts    facts.Set
	warnings []string
	err      error
}

func read(data string, columns ...string) *reading {
	r := &reading{terms: term.NewTable()}
	warn := func(w source.Warning) { r.warnings = append(r.warnings, w.Pos.String()+": "+w.Message) }
	r.err = Reader{r.terms, &r.facts, new(limit.Guard), warn}.Read(facts.Signature{Name: "p"}, columns, "t.csv", []byte(data))
	return r
}

func (r *reading) atoms() string {
	var atoms []string
	for _, rows := range r.facts.All {
		for args := range slices.Chunk(rows.Values, rows.Arity) {
			atoms = append(atoms, string(r.terms.AppendFunction(nil, r.terms.Constant("p", false), args)))
		}
	}
	return strings.Join(atoms, " ")
}

func wide(order binary.AppendByteOrder, text string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

const (
	clean       = "name,code,size\nKöln,007,1000\n\"Au, Sieg\",8,-3\n"
	cleanAtoms  = `p("Köln","007",1000) p("Au, Sieg",8,-3)`
	semicolons  = "name;code;size\nKöln;007;1000\nAu, Sieg;8;-3\n"
	tabSeparate = "name\tcode\tsize\r\nKöln\t007\t1000\r\nAu, Sieg\t8\t-3\r\n"
)

var savedForms = map[string]string{
	"clean":                clean,
	"semicolons":           semicolons,
	"tabs":                 tabSeparate,
	"bars":                 strings.ReplaceAll(semicolons, ";", "|"),
	"sep line":             "sep=;\r\n" + semicolons,
	"quoted sep line":      "\uFEFF\"sep=:\"\n" + strings.ReplaceAll(semicolons, ";", ":"),
	"byte-order mark":      "\uFEFF" + clean,
	"UTF-16":               wide(binary.LittleEndian, "\uFEFF"+tabSeparate),
	"UTF-16 big-endian":    wide(binary.BigEndian, "\uFEFF"+clean),
	"UTF-16 without mark":  wide(binary.LittleEndian, clean),
	"Windows-1252":         strings.ReplaceAll(semicolons, "ö", "\xf6"),
	"CR":                   strings.ReplaceAll(clean, "\n", "\r"),
	"CR CR LF":             strings.ReplaceAll(clean, "\n", "\r\r\n"),
	"no last line end":     strings.TrimSuffix(clean, "\n"),
	"empty rows":           "\n,,\n" + strings.ReplaceAll(clean, "\n", "\n,,\n \n"),
	"empty columns":        "," + strings.ReplaceAll(clean, "\n", ",,\n,"),
	"separator after rows": "name,code,size\nKöln,007,1000,\n\"Au, Sieg\",8,-3,\n",
	"title":                "Towns\n" + clean,
	"padded titles":        "Towns,,\n\"as of May, 2024\",,\n,,\n" + clean,
	"title with a comma":   "Towns, by size\n\n" + semicolons,
	"centred title":        ",Towns,\n,,\n" + clean,
	"blanks":               "name , code, size\n Köln\u00a0,\t007 , 1000\n \"Au, Sieg\" , 8, -3 \n",
	"all quoted":           "\"name\",\"code\",\"size\"\n\"Köln\",\"007\",\"1000\"\n\"Au, Sieg\",\"8\",\"-3\"\n",
}

func TestSavedFormsGiveTheSameFacts(t *testing.T) {
	for name, data := range savedForms {
		if r := read(data); r.err != nil || r.atoms() != cleanAtoms || r.warnings != nil {
			t.Errorf("%s: got %s, %v, %q", name, r.atoms(), r.err, r.warnings)
		}
	}
}

var readings = []struct{ data, atoms, warning string }{
	{"n\n0\n-0\n00\n9223372036854775807\n-9223372036854775808\n", `p(0) p("-0") p("00") p(9223372036854775807) p(-9223372036854775808)`, `t.csv:3:1: "-0"`},
	{"n\n9223372036854775808\n", `p("9223372036854775808")`, "is read as a string"},
	{"a,b\n,x\nred,f(1)\n", `p("","x") p("red","f(1)")`, ""},
	{"a,b\n\"say \"\"hi\"\"\",\"two\r\nlines\"\n5\" disk,a\\b\n", `p("say \"hi\"","two\nlines") p("5\" disk","a\\b")`, ""},
	{"a;b\n1,5;2,5\n3,5;4\n", `p("1,5","2,5") p("3,5",4)`, `t.csv:2:1: "1,5" in the column "a"`},
	{"a, b\tc\nd, e\tf\n", `p("d, e","f")`, ""},
	{"day,at\n2024-01-31,08:30\n31.01.2024,1/2\n", `p("2024-01-31","08:30") p("31.01.2024","1/2")`, ""},
	{"name,\nx,\n\ny,\n", `p("x") p("y")`, ""},
	{"name\n\"a,b\"\n", `p("a,b")`, ""},
	{"name,size\n", "", ""},
	{"a,b\n\x80 5 l\x92an,\x8aibenik\n", `p("€ 5 l’an","Šibenik")`, ""},
	{"a,b\nx\u00a0y,1\nz,\n", `p("x y",1) p("z","")`, `t.csv:3:3: "" is a string among the integers of the column "b"`},
	{"a\n1\n#DIV/0!\n2\n", `p(1) p("#DIV/0!") p(2)`, "t.csv:3:1: "},
	{"a\n1\nx\ny\n", `p(1) p("x") p("y")`, ""},
	{"a,b\nx,1\nTotal,1\n\n", `p("x",1) p("Total",1)`, "t.csv:3:1: this row becomes a fact like any other"},
	{"x,1\ny,2\n", `p("y",2)`, "t.csv:1:3: this row is taken as the header"},
	{"a,b\nx,y\n\uFEFFa,b\n", `p("x","y") p("a","b")`, "t.csv:3:1: this row repeats the header"},
}

func TestCellsAndWarnings(t *testing.T) {
	for _, c := range readings {
		r := read(c.data)
		if warned := strings.Join(r.warnings, "\n"); r.err != nil || r.atoms() != c.atoms || !strings.Contains(warned, c.warning) || c.warning == "" && warned != "" {
			t.Errorf("%q: got %s, %v, %q", c.data, r.atoms(), r.err, warned)
		}
	}
	for _, number := range []string{"1.5", "0.5", "1,200", "1.200,50", "1 200", "1\u00a0200", "1'200", "+3", "−3", "(3)", "3-", "1.2E+11", "$5", "5 €", "20%", "'5", "１２"} {
		if r := read("a\tb\nx\t" + number + "\ny\t" + number + "\n"); len(r.warnings) != 1 {
			t.Errorf("%q: got the warnings %q, want one", number, r.warnings)
		}
	}
}

var mistakes = []struct{ data, message string }{
	{"a,b\n1,2\n3\n", "t.csv:3:1: this row has 1 cell, but the header on line 1 has 2"},
	{"Title\na;b\n\"x\ny\";2\n1;2;3\n", "t.csv:5:5: this row has 3 cells, but the header on line 2 has 2; a cell that contains ';'"},
	{"name\nx\ny,z\nw\n", "t.csv:3:3: this row has 2 cells, but the header on line 1 has 1"},
	{"name\nx\ny,z\n", "t.csv:3:3: this row has 2 cells"},
	{"a,b\n" + strings.Repeat("1,2\n", 2*sampledRows) + "3\n", fmt.Sprintf("t.csv:%d:1: this row has 1 cell", 2*sampledRows+2)},
	{",name\n0,x\n", "t.csv:2:1: column 1 has no name in the header on line 1"},
	{"Exported,today,\na,b,c\n1,2,3\n", "t.csv:2:5: column 3 has no name in the header on line 1"},
	{"a,b\n1,\"2\n3,4\n", "t.csv:2:3: this quote is never closed"},
	{"a,b\n\"1\" x,2\n", "t.csv:2:1: the cell that this quote opens goes on"},
	{"a,b;c\n1,2;3\n", "t.csv:1:1: both ',' and ';' could be the separator"},
	{"Title\n\nname\nx\ny\n", "t.csv:1:1: in a table of one column, this row could be the header or a title"},
	{"Person\nCurie, Marie\nNoether, Emmy\n", "t.csv:1:1: this row could be a title, or the header of one column whose cells contain ','"},
	{"Place\n\nLyon; 69; France\n\nNice; 6; France\n", "t.csv:1:1: this row could be a title, or the header of one column whose cells contain ';'"},
	{"", "t.csv:1:1: the table is empty"},
	{"sep=,\n,,\n", "the table is empty"},
	{"PK\x03\x04\x14", "t.csv:1:1: this is a workbook"},
	{"a,b\n1,2\n3,\x00\n", "t.csv:3:3: the file has a zero byte"},
	{"a\nö\n\xf6\n", "t.csv:3:1: this is no Unicode character"},
	{wide(binary.LittleEndian, "\uFEFFa\nb") + "\x00\xd8", "t.csv:2:2: this is no Unicode character"},
	{"a\n\xcc\xee\xf1\xea\xe2\xe0\n", "t.csv:2:1: the file is not UTF-8"}, // Cyrillic
	{"a\nZ\x81rich\n", "t.csv:2:2: the file is not UTF-8"},                // DOS
	{"a\nK\x94ln\n", "t.csv:2:2: the file is not UTF-8"},                  // DOS
	{"a\nCaf\x82\n", "t.csv:2:4: the file is not UTF-8"},                  // DOS
	{"a\nCaf\x8e\n", "t.csv:2:4: the file is not UTF-8"},                  // Mac
	{"a\nZ\x9frich\n", "t.csv:2:2: the file is not UTF-8"},                // Mac
}

func TestMistakesNameTheirPlaceAndCause(t *testing.T) {
	for _, c := range mistakes {
		if r := read(c.data); r.err == nil || !strings.Contains(r.err.Error(), c.message) {
			t.Errorf("%.40q: got %v, want %s", c.data, r.err, c.message)
		}
	}
}

func TestColumnsAreChosenByName(t *testing.T) {
	if r := read(clean, "Size", "name"); r.atoms() != `p(1000,"Köln") p(-3,"Au, Sieg")` {
		t.Errorf("got %s, %v", r.atoms(), r.err)
	}
	for name, want := range map[string]string{"c": `t.csv:1:1: the header has no column "c"`, "a": `t.csv:1:5: the header has more than one column "a"`} {
		if r := read("a,b,A\n", name); r.err == nil || r.err.Error() != want {
			t.Errorf("got %v, want %s", r.err, want)
		}
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"plain": "plain", "": `""`, "a-b": "a-b", `a,"b"`: `"a,""b"""`,
		"=1+1": "'=1+1", "+1": "'+1", "-a": "'-a", "@SUM(A1)": "'@SUM(A1)", "＝1": "'＝1", " \u00a0=1": " \u00a0'=1",
		"\t=1": "\"\t'=1\"", "\r=1": "\"\r'=1\"", "a;=1": `"a;'=1"`, "a|=1": `"a|'=1"`, "a\n\"=1": "\"a\n\"\"'=1\"",
	} {
		if got := string(AppendCell(nil, text)); got != want {
			t.Errorf("%q is written as %q, want %q", text, got, want)
		}
	}
}

// FuzzRead checks that any bytes give a located error or valid facts, and that the facts
// stay the same when encoding/csv writes them out again.
func FuzzRead(f *testing.F) {
	for _, data := range savedForms {
		f.Add(data)
	}
	for _, c := range readings {
		f.Add(c.data)
	}
	for _, c := range mistakes {
		f.Add(c.data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		r := read(data)
		if r.err != nil {
			var mistake *source.Error
			if !errors.As(r.err, &mistake) || mistake.Pos.Line < 1 || !utf8.ValidString(mistake.Message) {
				t.Fatalf("bad error %q", r.err)
			}
			return
		}
		rows := r.facts.All[0]
		if !utf8.ValidString(r.atoms()) || len(rows.Values) != rows.Count*rows.Arity {
			t.Fatalf("bad facts %q", r.atoms())
		}
		var again strings.Builder
		again.WriteString("sep=,\n")
		w := csv.NewWriter(&again)
		w.Write(slices.Repeat([]string{"name"}, rows.Arity))
		for args := range slices.Chunk(rows.Values, rows.Arity) {
			var record []string
			for _, v := range args {
				if r.terms.Kind(v) == term.String {
					record = append(record, r.terms.Text(v))
				} else {
					record = append(record, r.terms.Format(v))
				}
			}
			w.Write(record)
		}
		w.Flush()
		// The empty row keeps a Ctrl-Z in the last cell from being the end of the file.
		if second := read(again.String() + ","); second.err != nil || second.atoms() != r.atoms() {
			t.Fatalf("%q, then from %q: %q, %v", r.atoms(), again.String(), second.atoms(), second.err)
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	data := []byte("id,name,town,size\n")
	for i := range 1_000_000 {
		data = fmt.Appendf(data, "%d,item %d,\"town, %d\",%d\n", i, i, i%1000, i%97)
	}
	text := string(data)
	for b.Loop() {
		if r := read(text); r.err != nil {
			b.Fatal(r.err)
		}
	}
}
