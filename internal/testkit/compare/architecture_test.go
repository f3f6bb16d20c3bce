package compare

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/aspjit/aspjit"

// sources calls visit for each Go file that is neither generated nor a test, with the folder that it is in.
func sources(t *testing.T, visit func(folder string, file *ast.File)) {
	err := filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{"node_modules", "testdata", ".git"}, entry.Name()) {
			return filepath.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ParseComments)
		if err == nil && !ast.IsGenerated(file) {
			visit(filepath.ToSlash(filepath.Dir(name)), file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// imports returns the folders of this module that a file imports, by the names that it uses for them.
func imports(file *ast.File) map[string]string {
	folders := map[string]string{}
	for _, spec := range file.Imports {
		name, _ := strconv.Unquote(spec.Path.Value)
		if rest, ours := strings.CutPrefix(name, module); ours {
			folders[path.Base(name)] = path.Clean("./" + rest)
		}
	}
	return folders
}

func TestImportsPointDownTheTableOfPackages(t *testing.T) {
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "\n## Packages\n")
	table, _, _ = strings.Cut(table, "\n## ")
	rows := map[string]int{}
	for i, row := range regexp.MustCompile(`(?m)^\| (.*?) \|`).FindAllStringSubmatch(table, -1) {
		for _, name := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(row[1], -1) {
			rows[name[1]] = i
		}
	}
	// A folder that is not listed belongs to the nearest one above it that is.
	entry := func(folder string) string {
		for at := folder; ; at = path.Dir(at) {
			if _, listed := rows[at]; listed && (at != "." || folder == ".") {
				return at
			} else if at == "." {
				t.Fatalf("the table has no row for %s", folder)
			}
		}
	}
	sources(t, func(folder string, file *ast.File) {
		for _, imported := range imports(file) {
			if from, to := entry(folder), entry(imported); from != to && rows[from] >= rows[to] {
				t.Errorf("%s imports %s, which is not below it", folder, imported)
			}
		}
	})
	if folders, _ := os.ReadDir("internal"); len(folders) > 12 {
		t.Errorf("internal has %d folders, too many to show the pipeline", len(folders))
	}
}

// Embedding hands every method of the outer struct all the state of the inner one. What never changes does no harm.
func TestNoStructEmbedsAMutableOneOfAnotherPackage(t *testing.T) {
	harmless := []string{
		"aspjit.Answer", "aspjit.Report", "ast.Statement", "facts.Signature", "ground.Given", "ir.Atom", "ir.Element",
		"ir.Predicate", "ir.Program", "ir.Rule", "ir.Term", "scc.Component", "source.Error", "source.Pos", "translate.Mapping",
	}
	interfaces := map[string]bool{}
	var embedded []string
	sources(t, func(folder string, file *ast.File) {
		ast.Inspect(file, func(node ast.Node) bool {
			if spec, ok := node.(*ast.TypeSpec); ok {
				_, interfaces[file.Name.Name+"."+spec.Name.Name] = spec.Type.(*ast.InterfaceType)
			}
			s, _ := node.(*ast.StructType)
			for i := 0; s != nil && i < len(s.Fields.List); i++ {
				field := s.Fields.List[i].Type
				if pointer, ok := field.(*ast.StarExpr); ok {
					field = pointer.X
				}
				if name, ok := field.(*ast.SelectorExpr); ok && s.Fields.List[i].Names == nil && imports(file)[name.X.(*ast.Ident).Name] != "" {
					embedded = append(embedded, name.X.(*ast.Ident).Name+"."+name.Sel.Name+" in "+folder)
				}
			}
			return true
		})
	})
	for _, use := range embedded {
		if name, _, _ := strings.Cut(use, " "); !interfaces[name] && !slices.Contains(harmless, name) {
			t.Errorf("%s is embedded", use)
		}
	}
	if len(embedded) == 0 {
		t.Error("the search for embedded types finds nothing")
	}
}
