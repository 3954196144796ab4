package coloured_test

import (
	"errors"
	"runtime"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/coloured/colourwalk"
	"enpac/engine/internal/coloured/prune"
	"enpac/engine/internal/coloured/quotient"
	"enpac/engine/internal/coloured/skeleton"
	"enpac/engine/internal/coloured/unfold"
	"enpac/engine/internal/coloured/unroll"
	"enpac/engine/internal/logic/syntax"
)

// liveBytes is the heap without its garbage.
func liveBytes() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// wantAnnounced runs a job in 8 MB, and checks now and then that it holds little more than it has announced.
func wantAnnounced(t *testing.T, name string, job func(*budget.Budget) error) {
	const slack = 256 << 10
	limited, before := budget.New(t.Context(), 8<<20), liveBytes()
	var done, next budget.Work
	var sampled int64
	b := limited.Task(t.Context(), func(work budget.Work) {
		done += work
		// A meter that is closing has given its bytes back already.
		announced := limited.Used()
		if announced == 0 || done < next && announced < sampled*2 {
			return
		}
		next, sampled = 2*done, announced
		if live := liveBytes() - before; live > announced*6/5+slack {
			t.Errorf("%s holds %d bytes and has announced %d", name, live, announced)
		}
	})
	var start, end runtime.MemStats
	runtime.ReadMemStats(&start)
	err := job(b.Allow(100 * budget.Millisecond))
	runtime.ReadMemStats(&end)
	if err != nil && !budget.IsLimit(err) && !errors.Is(err, budget.ErrSpent) || limited.Used() != 0 {
		t.Errorf("%s: got %v, and %d bytes stay reserved", name, err, limited.Used())
	}
	// A job that is refused must not have allocated first and asked later.
	if allocated := end.TotalAlloc - start.TotalAlloc; limited.Peak() < 1<<20 && limited.Refused() && allocated > 4<<20 {
		t.Errorf("%s has allocated %d bytes and announced %d", name, allocated, limited.Peak())
	}
}

func TestEveryPhaseAnnouncesItsMemory(t *testing.T) {
	for _, text := range []string{
		"place p Big (all Big); place q Big; transition t; in p m; out q m; transition u; in q m; out p m",
		"place p Big; place q Big; transition t (equality m 1); out p (all Big); in q m; transition u; out q (subtract (all Big) m)",
		"place p D dot; place q Big2; transition t; in p; out p; out q (tuple m n)",
		"place p Big2 (tuple (all Big) 1); place q D; transition t (lessthan n 3); in p (tuple m n); out q",
		"place p Big; place q D; transition t (lessthan m 15000); out p m; out q; inhibit p *20000",
	} {
		n := colouredtest.MustRead(t, text)
		f := colouredtest.Must(syntax.Parse("G F (q < 1000000) | X X X X X X (q = 3 & X q = 4)", n.Graph, nil))
		a := colouredtest.Violations(f)
		for name, job := range map[string]func(*budget.Budget) error{
			"unfold":   func(b *budget.Budget) error { return second(unfold.Net(b, n)) },
			"prune":    func(b *budget.Budget) error { return second(prune.Unfold(b, n, coloured.MaxNodes)) },
			"quotient": func(b *budget.Budget) error { return second(quotient.New(b, n, coloured.MaxNodes)) },
			"unroll":   func(b *budget.Budget) error { return second(unroll.Rejects(b, n, a)) },
			"walk":     func(b *budget.Budget) error { return second(colourwalk.Find(b, n, a)) },
			"skeleton": func(b *budget.Budget) error {
				_, _, err := skeleton.Of(b, n, f)
				return err
			},
		} {
			wantAnnounced(t, name+" on "+text, job)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func TestTheSizeOfAnUnfoldingIsKnown(t *testing.T) {
	n := colouredtest.MustRead(t, "place p Big (all Big); place q Big; transition t; in p m; out q m")
	before := liveBytes()
	net := colouredtest.MustUnfold(n)
	live, told := liveBytes()-before, int64(colouredtest.Must(unfold.Bytes(budget.Unlimited(), net)))
	if told < live || told > live*3/2 {
		t.Errorf("it takes %d bytes, and is said to take %d", live, told)
	}
}
