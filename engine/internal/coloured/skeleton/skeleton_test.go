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
		stuck = "place p C A; place q C B; place r D; transition t; in p x; in q x; out r"
		blind = "place p C A; place q C B; place r D; transition t; in p x; in q y; out r"
		// The branches of a fork come back with the same colours, unless one of them changes its colour.
		fork = "place p C (all C); place a C; place b C; place c C; place d C; place r C; transition split; in p x; out a x; out b x;" +
			"transition wait; in a x; out d x; transition join; in d x; in c x; out r x; transition work; in b x; "
		// Each borrows the tool of another.
		lending = "place idle C (all C); place tool C (all C); place busy C; place lent C;" +
			"transition take (inequality x y); in idle x; in tool y; out busy x; out lent y; transition give; in busy x; in lent y; out idle x; out tool y"
		varying = "place p C (all C); place r C; transition t; in p x; out r (subtract A x)"
	)
	for _, c := range []struct {
		net, formula string
		proved       bool
	}{
		{stuck, "F r", false}, {stuck, "X r", false}, {stuck, "fireable(t)", false}, {stuck, "!deadlock", false},
		{stuck, "G (r <= 1) & F deadlock & X !fireable(t)", true},
		{blind, "fireable(t) & X (r & deadlock)", true},
		{fork + "out c x", "F (r = 3)", true}, {fork + "out c y", "F (r = 3)", false}, {lending, "G !deadlock", true},
		{varying, "X r", false}, {varying, "X !r", false}, {varying, "G (p + r <= 3)", true},
	} {
		n := colouredtest.MustRead(t, c.net)
		if got := skeletonProves(t, n, colouredtest.Must(syntax.Parse(c.formula, n.Graph, nil))); got != c.proved {
			t.Errorf("%s on %s: proved is %v", c.formula, c.net, got)
		}
	}
}
