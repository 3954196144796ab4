package engine

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"enpac/engine/internal/examples"
	"enpac/engine/internal/param"
)

// Example is a family of nets that Load builds from example:NAME(N), for N from Min to Max.
type Example struct {
	Name, Description string
	// Default is the size for example:NAME alone.
	Default, Min, Max int
}

// Examples lists the built-in nets.
func Examples() []Example {
	var list []Example
	for _, e := range examples.List() {
		list = append(list, Example{Name: e.Name, Description: e.Description, Default: e.Default, Min: e.Min, Max: e.Max})
	}
	return list
}

const exampleFormat = "example"

var errExampleSize = errors.New("write the size as a whole number in brackets, as in example:philosophers(5)")

// findExample splits a call such as mutex(3). Without brackets the arguments are the default size.
func findExample(call string) (e examples.Example, arguments string, err error) {
	name, rest, sized := strings.Cut(strings.TrimSpace(call), "(")
	arguments, closed := strings.CutSuffix(rest, ")")
	if _, err := param.ParseArguments(arguments); sized && (!closed || errors.Is(err, param.ErrArguments)) {
		return e, "", errExampleSize
	}
	if e, err = examples.Find(strings.TrimSpace(name)); !sized {
		arguments = strconv.Itoa(e.Default)
	}
	return e, arguments, err
}

func loadExample(ctx context.Context, call string) (*Model, error) {
	e, arguments, err := findExample(call)
	if err != nil {
		return nil, err
	}
	// An example's range of sizes bounds its memory, so that it loads under a limit that is meant for the search.
	return family{e.Name, exampleFormat, e.Text}.instance(ctx, arguments, LoadOptions{})
}

// expandExample returns a source for each size in a call. It leaves any other fault for Load to report.
func expandExample(pattern, call string) ([]string, error) {
	e, arguments, err := findExample(call)
	if err != nil || !strings.Contains(arguments, "..") && !strings.Contains(arguments, ",") {
		return []string{pattern}, nil
	}
	return appendInstances(nil, examplePrefix+e.Name, arguments, param.Scope{{Name: "N"}})
}

// checkExampleSize says what the example's own param line would, without a line that the user has not seen.
func checkExampleSize(name string, arguments param.Arguments) error {
	e, err := examples.Find(name)
	if n, given := arguments.For("N", 0); err == nil && given && (n < int64(e.Min) || n > int64(e.Max)) {
		return fmt.Errorf("example %s takes a size from %d to %d, not %d", e.Name, e.Min, e.Max, n)
	}
	return err
}
