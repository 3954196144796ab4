package engine

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"enpac/engine/internal/examples"
	"enpac/engine/internal/read/mcc"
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

func loadExample(call string) (*Model, error) {
	name, argument, sized := strings.Cut(strings.TrimSpace(call), "(")
	name = strings.TrimSpace(name)
	size := 0
	for _, e := range examples.List() {
		if strings.EqualFold(e.Name, name) {
			name, size = e.Name, e.Default
		}
	}
	if sized {
		number, closed := strings.CutSuffix(argument, ")")
		var err error
		if size, err = strconv.Atoi(strings.TrimSpace(number)); err != nil || !closed {
			return nil, errors.New("write the size as a whole number in brackets, as in example:philosophers(5)")
		}
	}
	net, formulas, err := examples.Build(name, size)
	if err != nil {
		return nil, err
	}
	m := &Model{name: fmt.Sprintf("%s(%d)", name, size), format: "example", net: net}
	m.exams = []*exam{{read: func(ctx context.Context, index int) ([]Property, error) {
		list := make([]Property, len(formulas))
		for i, f := range formulas {
			list[i] = Property{ID: f.Name, Index: i}
			list[i].Formula, list[i].Err = m.Parse(ctx, f.Text, nil)
		}
		switch {
		case index == mcc.All:
			return list, nil
		case index >= len(list):
			return nil, loadError(m.name, mcc.NoSuchIndex(index, len(list)))
		}
		return list[index : index+1], nil
	}}}
	return m, nil
}
