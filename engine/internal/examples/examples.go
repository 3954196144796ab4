// Package examples holds textbook nets with one parameter, each with formulas that hold and formulas that fail.
//
// Notebooks and journals rely on the ids of their nodes and on the order in which the text first names them,
// which is why some texts declare their places in several loops. testdata/released.txt pins both.
package examples

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"
)

//go:embed nets/*.net
var files embed.FS

// Example is a family of nets with one parameter, N, from Min to Max.
type Example struct {
	Name, Description string
	Default, Min, Max int
	// Text is in the .net syntax. Its second line is the description, and its third the parameter.
	Text string
}

// List returns every example.
func List() []Example { return slices.Clone(list()) }

var list = sync.OnceValue(func() (all []Example) {
	for name := range strings.FieldsSeq("philosophers badmutex mutex peterson readers kanban servers trains conveyor coffeecan") {
		// The files are part of the program, and the tests load each at the sizes that are read here.
		text, _ := files.ReadFile("nets/" + name + ".net")
		e := Example{Name: name, Text: strings.ReplaceAll(string(text), "\r\n", "\n")}
		lines := strings.Split(e.Text, "\n")
		e.Description = strings.TrimPrefix(lines[1], "# ")
		_, _ = fmt.Sscanf(lines[2], "param N = %d in %d..%d", &e.Default, &e.Min, &e.Max)
		all = append(all, e)
	}
	return all
})

// Find returns the example of that name, in any letter case.
func Find(name string) (Example, error) {
	var names []string
	for _, e := range list() {
		if strings.EqualFold(name, e.Name) {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Example{}, fmt.Errorf("there is no example %q: the examples are %s", name, strings.Join(names, ", "))
}
