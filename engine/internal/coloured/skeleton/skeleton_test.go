package skeleton_test

import (
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/coloured/skeleton"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/reference"
)

func skeletonProves(t *testing.T, n *coloured.Net, f *ltl.Formula) bool {
	net, stronger, err := skeleton.Of(budget.Unlimited(), n, f)
	if err != nil {
		t.Fatal(err)
	}
	holds, finished := reference.Holds(net, stronger, colouredtest.MostMarkings)
	return holds && finished
}

func TestSkeletonProvesOnlyWhatHolds(t *testing.T) {
	colouredtest.ForSamples(t, 400, 100, func(s colouredtest.Sample) bool {
		proved := skeletonProves(t, s.Net, s.Formula)
		if proved && !s.Holds {
			t.Error("a false formula was proved")
		}
		return proved && rewrite.Simplify(s.Formula).Op != ltl.True
	})
}

func TestSkeletonMindsColours(t *testing.T) {
	const (
		stuck   = "place p C A; place q C B; place r D; transition t; in p x; in q x; out r"
		blind   = "place p C A; place q C B; place r D; transition t; in p x; in q y; out r"
		varying = "place p C (all C); place r C; transition t; in p x; out r (subtract A x)"
	)
	for _, c := range []struct {
		net, formula string
		proved       bool
	}{
		{stuck, "F r", false}, {stuck, "X r", false}, {stuck, "fireable(t)", false}, {stuck, "!deadlock", false},
		{stuck, "G (r <= 1) & F deadlock & X !fireable(t)", true},
		{blind, "fireable(t) & X (r & deadlock)", true},
		{varying, "X r", false}, {varying, "X !r", false}, {varying, "G (p + r <= 3)", true},
	} {
		n := colouredtest.MustRead(t, c.net)
		if got := skeletonProves(t, n, colouredtest.Must(syntax.Parse(c.formula, n.Graph, nil))); got != c.proved {
			t.Errorf("%s on %s: proved is %v", c.formula, c.net, got)
		}
	}
}
