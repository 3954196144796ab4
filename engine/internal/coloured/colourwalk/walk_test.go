package colourwalk_test

import (
	"errors"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/coloured/colourwalk"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/petri"
)

func TestWalkFindsTrueCounterexamples(t *testing.T) {
	ends, missed := map[petri.End]int{}, 0
	colouredtest.ForSamples(t, 300, 200, func(s colouredtest.Sample) bool {
		run, err := colourwalk.Find(budget.Unlimited().Allow(400*budget.Microsecond), s.Net, colouredtest.Violations(s.Formula))
		if err != nil && !errors.Is(err, budget.ErrSpent) && (!errors.Is(err, colourwalk.ErrNoRun) || !s.Holds) {
			t.Error(err)
		}
		if run == nil {
			if !s.Holds {
				missed++
			}
			return false
		}
		if err := s.ViolatedBy(run); err != nil || s.Holds {
			t.Errorf("%+v: %v", run, err)
		}
		ends[run.End]++
		return true
	})
	if missed > int(random.Rounds(5)) || ends[petri.EndCycle] < 50 || ends[petri.EndDeadlock] < 50 {
		t.Errorf("missed %d, and found %v", missed, ends)
	}
}

func TestWalkNeedsNoUnfolding(t *testing.T) {
	const pairs = "place idle Big (all Big); place busy Big2; transition meet (inequality m n); in idle (add m n); out busy (tuple m n);" +
		"transition part; in busy (tuple m n); out idle (add m n)"
	for _, c := range []struct {
		net, formula string
		end          petri.End
	}{
		{pairs, "F G busy", petri.EndCycle},
		{"place p Big2; transition t; out p (tuple m n)", "G (p < 3)", petri.EndOpen},
	} {
		n := colouredtest.MustRead(t, c.net)
		run := colouredtest.Must(colourwalk.Find(budget.Unlimited().Allow(budget.Second), n, colouredtest.Violations(colouredtest.Must(syntax.Parse(c.formula, n.Graph, nil)))))
		if run == nil || run.End != c.end || c.end == petri.EndOpen && len(run.Prefix) != 3 {
			t.Errorf("%s: got %+v", c.formula, run)
		}
	}
}
