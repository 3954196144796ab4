package colourwalk

import (
	"errors"
	"fmt"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/petri"
)

func TestWalkFindsTrueCounterexamples(t *testing.T) {
	ends, missed := map[petri.End]int{}, 0
	colouredtest.ForSamples(t, 300, 200, func(s colouredtest.Sample) bool {
		run, err := Find(budget.Unlimited().Allow(400*budget.Microsecond), s.Net, colouredtest.Violations(s.Formula))
		if err != nil && !errors.Is(err, budget.ErrSpent) && (!errors.Is(err, ErrNoRun) || !s.Holds) {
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
		run := colouredtest.Must(Find(budget.Unlimited().Allow(budget.Second), n, colouredtest.Violations(colouredtest.Must(syntax.Parse(c.formula, n.Graph, nil)))))
		if run == nil || run.End != c.end || c.end == petri.EndOpen && len(run.Prefix) != 3 {
			t.Errorf("%s: got %+v", c.formula, run)
		}
	}
}

// endless returns a net that meets new colours for ever, and an automaton that accepts none of its runs.
func endless(t *testing.T) (*coloured.Net, *buchi.Automaton) {
	n := colouredtest.MustRead(t, "place p Big2; transition t; out p (tuple m n)")
	return n, colouredtest.Violations(colouredtest.Must(syntax.Parse("G F p", n.Graph, nil)))
}

func TestWalkLastsAsLongAsItsBudget(t *testing.T) {
	n, a := endless(t)
	// In the first case there are many rounds, and in the second the memory ends each one.
	for roundWork, memory := range map[budget.Work]int64{100 * budget.Microsecond: 0, budget.Second: 100_000} {
		b := budget.New(t.Context(), memory).Allow(50 * budget.Millisecond)
		if _, err := find(b, n, a, roundWork); !errors.Is(err, budget.ErrSpent) || b.Refused() != (memory > 0) {
			t.Errorf("in %d bytes: got %v after %d units of work", memory, err, b.Done())
		}
	}
}

func TestWalkWaitsOnlyForMemoryThatOthersHold(t *testing.T) {
	n := colouredtest.MustRead(t, "place p Big (all Big)")
	a := colouredtest.Violations(ltl.Constant(false))
	if _, err := Find(budget.New(t.Context(), 1<<20), n, a); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("in 1 MB: got %v", err)
	}
	shared, held := budget.New(t.Context(), 20<<20), int64(19<<20)
	if err := shared.Reserve(held); err != nil {
		t.Fatal(err)
	}
	run, err := Find(shared.Task(t.Context(), func(budget.Work) {
		if shared.Refused() {
			shared.Release(held)
			held = 0
		}
	}), n, a)
	if run == nil || held != 0 {
		t.Errorf("got %v, with %d bytes still held by another task", err, held)
	}
}

// No colour is in both places, but only a search of all their tokens shows that, and each step changes them.
func TestALongSearchInVainDoesNotHoldUpTheWalk(t *testing.T) {
	text := "place a Big (all Big); place b Big; transition move; in a m; out b m"
	for i := range 8 {
		text += fmt.Sprintf("; transition meet%d; in a m; in b m", i)
	}
	n := colouredtest.MustRead(t, text)
	// The second formula asks for such a search in each marking.
	for _, formula := range []string{"G (b < 2000)", "G (b < 20000 | fireable(meet0))"} {
		f := colouredtest.Must(syntax.Parse(formula, n.Graph, nil))
		b := budget.Unlimited().Allow(budget.Second / 2)
		if run, err := Find(b, n, colouredtest.Violations(f)); run == nil {
			t.Errorf("%s: %v", formula, err)
		}
	}
}

// The formula fails only if all 3,000 turn the same way.
func TestBurstsMakeAllTakeTheSameStep(t *testing.T) {
	n := colouredtest.MustRead(t, "place idle C (numberof 3000 A); place left C; place right C;"+
		"transition turnLeft; in idle x; out left x; transition turnRight; in idle x; out right x")
	a := colouredtest.Violations(colouredtest.Must(syntax.Parse("G (idle > 0 | left > 0 & right > 0)", n.Graph, nil)))
	for seed := range uint64(4) {
		if run, err := round(budget.Unlimited(), n, a, &record{}, seed, 30*budget.Millisecond); run == nil {
			t.Errorf("seed %d: no run: %v", seed, err)
		}
	}
}
