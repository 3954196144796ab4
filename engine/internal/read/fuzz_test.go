package read_test

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"enpac/engine"
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/mcc"
	"enpac/engine/internal/read/netfile"
)

// FuzzNet checks that any text is refused or gives a valid net, which every writer then keeps or refuses.
func FuzzNet(f *testing.F) {
	for _, c := range slices.Concat(pnmlNets, pnmlRefusals, textNets, textRefusals) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, content string) {
		m, err := engine.LoadText(t.Context(), "input", content)
		if err != nil || m.Coloured() {
			return
		}
		net := m.Nodes()
		if err := netfile.Validate(net); err != nil {
			t.Fatal(err)
		}
		for _, format := range []string{"pnml", "net", "lola"} {
			if text, err := written(net, format); err == nil {
				back, err := engine.LoadText(t.Context(), "back", text)
				if err != nil || !reflect.DeepEqual(back.Nodes().Rules(), net.Rules()) || !slices.Equal(back.Nodes().InitialMarking(), net.InitialMarking()) {
					t.Fatalf("%s does not come back from\n%s\n%v", describe(net), text, err)
				}
			}
		}
	})
}

// FuzzArchive checks that any file gives a model or a LoadError.
func FuzzArchive(f *testing.F) {
	f.Add(tarred(instance()...))
	f.Add(zipped(tarred(instance()...)))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, content string) {
		m, err := engine.Load(t.Context(), save(t, dir, "input", content), engine.LoadOptions{Memory: 64 << 20})
		if _, isLoadError := errors.AsType[*engine.LoadError](err); isLoadError {
			return
		}
		for _, p := range must(m.Properties(t.Context())) {
			if (p.Formula == nil) == (p.Err == nil) {
				t.Errorf("got %+v", p)
			}
		}
	})
}

// FuzzProperties checks that a formula from any file prints as text that can be read.
func FuzzProperties(f *testing.F) {
	f.Add(contestText)
	f.Add("G a # note\nF c")
	for _, c := range contestFormulas[:len(contestFormulas)-1] {
		f.Add(propertySet(c[0]))
	}
	names := syntax.NewNames(must(load(f, shifted)).Nodes())
	f.Fuzz(func(t *testing.T, content string) {
		_ = mcc.ReadProperties(budget.Unlimited(), []byte(content), mcc.All, func(p mcc.Property) {
			if tree, err := p.Build(names); err == nil {
				if _, err := names.Parse(names.Print(tree), syntax.Definitions{}); err != nil {
					t.Errorf("%s: %v", names.Print(tree), err)
				}
			}
		})
	})
}
