package examples_test

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

// exported returns a line for each exported declaration, field and method of a file.
func exported(files *token.FileSet, file *ast.File) (lines []string) {
	show := func(node ast.Node) string {
		var b bytes.Buffer
		_ = printer.Fprint(&b, files, node) // a buffer takes all
		return strings.Join(strings.Fields(b.String()), " ")
	}
	ast.FileExports(file)
	owner := ""
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if node.Body = nil; node.Recv == nil || ast.IsExported(strings.TrimPrefix(show(node.Recv.List[0].Type), "*")) {
				lines = append(lines, show(node))
			}
			return false
		case *ast.ValueSpec:
			for _, name := range node.Names {
				lines = append(lines, "value "+name.Name)
			}
			return false
		case *ast.TypeSpec:
			owner, lines = node.Name.Name, append(lines, "type "+node.Name.Name)
		case *ast.Field:
			for _, name := range node.Names {
				if name.IsExported() {
					lines = append(lines, "member "+owner+"."+name.Name+" "+show(node.Type))
				}
			}
			return false
		}
		return true
	})
	return lines
}

// Every line of api.txt is a promise. A release may add lines, and may not change or remove one.
func TestExportedNames(t *testing.T) {
	var lines []string
	files, root := token.NewFileSet(), os.DirFS("..")
	testkit.Check(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if entry.IsDir() && slices.Contains([]string{"internal", "cmd", "tools", "testdata", ".git"}, entry.Name()) {
			return fs.SkipDir
		}
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			for _, line := range exported(files, testkit.Must(parser.ParseFile(files, name, testkit.Must(fs.ReadFile(root, name))(t), 0))(t)) {
				lines = append(lines, path.Dir(name)+": "+line+"\n")
			}
		}
		return err
	}))
	slices.Sort(lines)
	testkit.Golden(t, "api.txt", []byte(strings.Join(lines, "")))
}
