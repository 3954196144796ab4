package engine

// This file makes the instances of nets with parameters.

import (
	"context"
	"errors"
	"os"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/param"
	"enpac/engine/internal/read"
	"enpac/engine/internal/read/mcc"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/tina"
)

// family is the text of a net with parameters, and the name and format that its instances share.
type family struct{ name, format, text string }

// Parameter is a parameter of a net, with its value in one instance.
type Parameter struct {
	Name  string
	Value int64
}

// Parameters lists what the net's text declares with param.
func (m *Model) Parameters() []Parameter {
	var list []Parameter
	for _, v := range m.instance.Parameters {
		list = append(list, Parameter(v))
	}
	return list
}

// Text returns the text of a net with parameters, such as an example. It is empty for any other net.
func (m *Model) Text() string { return m.family.text }

// Instance expands the net's text again, with arguments such as "5" or "N=5, K=2". A parameter that is
// not given has its default value. Of the options only Memory counts. Its errors are of type *LoadError.
func (m *Model) Instance(ctx context.Context, arguments string, o LoadOptions) (*Model, error) {
	instance, err := m.family.instance(ctx, arguments, o)
	if err != nil {
		return nil, loadError(m.family.name+"("+arguments+")", err)
	}
	return instance, nil
}

// Instances returns the arguments for Instance that a text with ranges or lists, such as "2..12" or "K=2, N=10,20", stands for.
func (m *Model) Instances(arguments string) ([]string, error) {
	list, err := instances(arguments, m.instance.Parameters)
	if err != nil {
		return nil, loadError(m.family.name+"("+arguments+")", err)
	}
	return list, nil
}

func instances(arguments string, parameters param.Scope) ([]string, error) {
	list, err := param.ParseArguments(arguments)
	if err != nil {
		return nil, err
	}
	return list.Instances(parameters)
}

func (f family) instance(ctx context.Context, arguments string, o LoadOptions) (*Model, error) {
	list, err := param.ParseArguments(arguments)
	if err != nil {
		return nil, err
	}
	if f.format == exampleFormat {
		if err := checkExampleSize(f.name, list); err != nil {
			return nil, err
		}
	}
	b := budget.New(ctx, o.Memory)
	defer b.Confine()()
	document, err := tina.ReadInstance(b, []byte(f.text), list)
	if err != nil {
		return nil, err
	}
	if f.format == exampleFormat {
		document.Warnings = nil
	}
	m := newModel(f.name, f.format, document)
	m.name, m.memory = param.InstanceName(f.name, m.instance.Parameters), o.Memory
	m.net.Name = m.name
	return m, nil
}

// newModel returns the model of what a reader found.
func newModel(name, format string, d *netfile.Document) *Model {
	m := &Model{name: name, format: format, net: d.Net, coloured: d.Coloured, warnings: d.Warnings,
		family: family{name, format, d.Text}, instance: d.Instance}
	if formulas := d.Formulas; formulas != nil {
		m.exams = []*exam{{read: func(ctx context.Context, m *Model, index int) ([]Property, error) {
			return m.ownFormulas(ctx, formulas, index)
		}}}
	}
	return m
}

// ownFormulas parses the formulas that stand in the text of the net.
func (m *Model) ownFormulas(ctx context.Context, formulas []netfile.Formula, index int) ([]Property, error) {
	if index >= len(formulas) {
		return nil, loadError(m.name, mcc.NoSuchIndex(index, len(formulas)))
	}
	var list []Property
	for i, f := range formulas {
		if index != mcc.All && index != i {
			continue
		}
		p := Property{ID: f.Name, Index: i}
		if p.Formula, p.Err = m.Parse(ctx, f.Text, nil); p.Err != nil {
			p.Err = loadError(m.name, &netfile.Error{Line: f.Line, Err: p.Err})
		}
		list = append(list, p)
	}
	return list, nil
}

// cutArguments splits a path such as nets/lock.net(5), unless a file has that very name.
func cutArguments(dir, source string) (base, arguments string, found bool) {
	base, arguments, found = param.CutArguments(source)
	if _, err := os.Stat(read.Resolve(dir, source)); !found || err == nil {
		return source, "", false
	}
	// Brackets with other text in them are part of a name or a pattern.
	_, notArguments := param.ParseArguments(arguments)
	if _, err := os.Stat(read.Resolve(dir, base)); err != nil && errors.Is(notArguments, param.ErrArguments) {
		return source, "", false
	}
	return base, arguments, true
}

func loadInstance(ctx context.Context, path, arguments string, o LoadOptions) (*Model, error) {
	text, warning, err := read.Family(budget.New(ctx, o.Memory), path)
	if err != nil {
		return nil, err
	}
	m, err := family{read.Stem(path), "net", string(text)}.instance(ctx, arguments, o)
	if err == nil && warning != "" {
		m.warnings = append(m.warnings, warning)
	}
	return m, err
}

// expandInstances returns a source for each instance of each file that the pattern stands for.
func expandInstances(ctx context.Context, pattern, arguments string, o LoadOptions) ([]string, error) {
	paths, err := read.Expand(budget.New(ctx, 0), o.Dir, pattern)
	if err != nil {
		return nil, loadError(pattern+"("+arguments+")", err)
	}
	var sources []string
	for _, path := range paths {
		b := budget.New(ctx, o.Memory)
		text, _, err := read.Family(b, read.Resolve(o.Dir, path))
		var parameters param.Scope
		if err == nil {
			parameters, err = tina.Parameters(b, text)
		}
		if err == nil {
			sources, err = appendInstances(sources, path, arguments, parameters)
		}
		if err != nil {
			return nil, loadError(path+"("+arguments+")", err)
		}
	}
	return sources, nil
}

func appendInstances(sources []string, base, arguments string, parameters param.Scope) ([]string, error) {
	list, err := instances(arguments, parameters)
	for _, one := range list {
		sources = append(sources, base+"("+one+")")
	}
	return sources, err
}
