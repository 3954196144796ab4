package read_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"
	"time"

	"enpac/engine"
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/mcc"
	"enpac/engine/internal/read/netfile"
)

// FuzzNet checks that any text is refused or gives a valid net, which every writer then keeps or refuses.
func FuzzNet(f *testing.F) {
	fuzzNets(f, slices.Concat(pnmlNets, pnmlRefusals, textNets, textRefusals, workflowNets))
}

func FuzzParameters(f *testing.F) { fuzzNets(f, slices.Concat(expansions, expansionRefusals, slips)) }

func FuzzAPT(f *testing.F) { fuzzNets(f, slices.Concat(aptNets, aptRefusals)) }

func FuzzGreatSPN(f *testing.F) { fuzzNets(f, slices.Concat(projectNets, projectRefusals)) }

func fuzzNets(f *testing.F, seeds [][2]string) {
	for _, c := range seeds {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, content string) {
		// A short loop may build more than there is time to compare.
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		m, err := engine.LoadText(ctx, "input", content)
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
	f.Add(contestText, false)
	for _, c := range contestFormulas[:len(contestFormulas)-1] {
		f.Add(propertySet(c[0]), false)
	}
	for _, c := range formulaFiles {
		f.Add(c[1], c[0] != "f.ltl")
	}
	names := syntax.NewNames(must(load(f, taskNet)).Nodes())
	f.Fuzz(func(t *testing.T, content string, isTask bool) {
		file := mcc.File{Name: map[bool]string{true: "f.task"}[isTask], Data: []byte(content), Names: names}
		_ = mcc.ReadProperties(budget.Unlimited(), file, mcc.All, func(p mcc.Property) {
			if q, err := p.Build(names); err == nil {
				text := names.PrintQuery(q, false)
				if back, err := names.ParseQuery(text, syntax.Definitions{}); err != nil || back.Form != q.Form {
					t.Errorf("%s: %v", text, err)
				}
			}
		})
	})
}
