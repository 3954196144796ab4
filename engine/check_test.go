package engine

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const referenceLimit = 1500

// randomProblem returns a random model and formula with the reference checker's verdict, or nil if the net is too large.
func randomProblem(t *testing.T, seed uint64) (*Model, *Formula, Verdict) {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 3))
	net := random.Net(rng, random.NetOptions{})
	tree := random.Formula(rng, net, random.FormulaOptions{NoNext: seed%2 == 0, Places: int(seed % 3)})
	if _, finished := reference.Count(net, referenceLimit); !finished {
		return nil, nil, Unknown
	}
	holds, finished := reference.Holds(net, tree, referenceLimit)
	m, err := FromNet(net)
	if err != nil {
		t.Fatal(err)
	}
	switch {
	case !finished:
		return nil, nil, Unknown
	case holds:
		return m, &Formula{model: m, tree: tree}, True
	}
	return m, &Formula{model: m, tree: tree}, False
}

func preset(t testing.TB, name string) Options {
	t.Helper()
	o := DefaultOptions()
	o.Timeout = time.Minute
	if err := o.Set("preset", name); err != nil {
		t.Fatal(err)
	}
	return o
}

func expectVerdict(t *testing.T, seed uint64, m *Model, f *Formula, o Options, want Verdict) Result {
	t.Helper()
	got, err := Check(t.Context(), m, f, o)
	if err == nil && got.Verdict == False {
		indices := func(ids []string) (list []int) {
			for _, id := range ids {
				list = append(list, slices.IndexFunc(m.net.Transitions, func(t petri.Transition) bool { return t.ID == id }))
			}
			return list
		}
		c := got.Counterexample
		err = reference.Violates(m.net, f.tree, petri.Run{Prefix: indices(c.Prefix), Cycle: indices(c.Cycle), End: c.End})
	}
	if err != nil || got.Verdict != want {
		t.Fatalf("seed %d, preset %s: got %+v, %v, want %s", seed, o.preset(), got, err, want)
	}
	return got
}

func TestPresetsAgreeWithReference(t *testing.T) {
	for seed := range random.Rounds(250) {
		m, f, want := randomProblem(t, seed)
		if m == nil {
			continue
		}
		for _, name := range []string{"ori", "dyn", "drw", "hba", "dyn+drw", "dyn+hba", "drw+hba", "enpac", "best", "best-walk"} {
			o := preset(t, name)
			o.Threads = 1 + int(seed%3)
			expectVerdict(t, seed, m, f, o, want)
		}
	}
}
