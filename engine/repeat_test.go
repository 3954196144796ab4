package engine

import (
	"context"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"

	"enpac/engine/internal/portfolio"
)

// underLoad disturbs the scheduling of goroutines until the test ends.
func underLoad(t *testing.T) {
	var busy sync.WaitGroup
	busy.Go(func() {
		for t.Context().Err() == nil {
			runtime.Gosched()
		}
	})
	t.Cleanup(busy.Wait)
}

func exampleModel(t *testing.T, name string) *Model {
	t.Helper()
	if name == "seats" {
		return loadSeats(t, 4)
	}
	m, err := Load(t.Context(), "example:"+name, LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// repeatedQuestion is a formula to check, or with find a condition to find.
type repeatedQuestion struct {
	net, formula, fairness string
	find                   bool
}

// promised returns the part of the result that is to be the same each time.
func (q repeatedQuestion) promised(t *testing.T, m *Model, o Options) Result {
	t.Helper()
	decide := Check
	if q.find {
		decide = Find
	}
	o.Fairness = q.fairness
	r, err := decide(t.Context(), m, parsed(t, m, q.formula, nil), o)
	if err != nil || r.Verdict == Unknown || r.MayVary {
		t.Fatalf("%+v under %s on %d threads: got %+v, %v", q, o.preset(), o.Threads, r, err)
	}
	r.Seconds, r.MemoryBytes = 0, 0
	return r
}

// expectTheSame compares a first check on one thread with those on more, on a model that has seen other checks.
func (q repeatedQuestion) expectTheSame(t *testing.T, used *Model, o Options) Result {
	t.Helper()
	o.Threads = 1
	want := q.promised(t, exampleModel(t, q.net), o)
	for _, o.Threads = range []int{1, 2, 4} {
		if got := q.promised(t, used, o); !reflect.DeepEqual(got, want) {
			t.Errorf("%+v under %s on %d threads:\ngot  %+v\nwant %+v", q, o.preset(), o.Threads, got, want)
		}
	}
	return want
}

func TestEveryTechniqueRepeatsItsResultUnderLoadOnAnyThreads(t *testing.T) {
	underLoad(t)
	presets := []string{"best", "best-walk"}
	for _, s := range portfolio.Switches() {
		presets = append(presets, "enpac+sweep+parallel+"+s.Key)
	}
	for _, q := range []repeatedQuestion{
		{net: "philosophers(7)", formula: "G !deadlock"},
		{net: "philosophers(6)", formula: "G !(eat0 & eat1) & (F deadlock | G F (eat >= 1))"},
		{net: "philosophers(5)", formula: "G (hold0 -> F eat0)", fairness: "strong all"},
		{net: "philosophers(6)", formula: "eat = 3", find: true},
		{net: "philosophers(5)", formula: "bound(eat)"},
		{net: "kanban(2)", formula: "G F (busy >= 1) & G F done3"},
		{net: "kanban(1)", formula: "G F fires(ship)", fairness: "strong all"},
		{net: "seats", formula: "G F fireable(rise)"},
		{net: "seats", formula: "G (seated <= 3)"},
	} {
		used := exampleModel(t, q.net)
		for _, name := range presets {
			q.expectTheSame(t, used, preset(t, name))
		}
	}
}

// These searches are long enough to take all threads, since nothing runs beside them.
func TestASearchThatIsAloneRepeatsItsResult(t *testing.T) {
	underLoad(t)
	m, o := exampleModel(t, "kanban(3)"), preset(t, "enpac+sweep+terminal+parallel")
	for formula, verdict := range map[string]Verdict{"G F (busy >= 1)": True, "G (faulty0 + faulty1 + faulty2 + done3 < 12)": False} {
		if got := (repeatedQuestion{net: "kanban(3)", formula: formula}).expectTheSame(t, m, o); got.Verdict != verdict || got.Markings < 50_000 {
			t.Errorf("%s: got %+v", formula, got)
		}
	}
	var counts []StateSpace
	for _, o.Threads = range []int{1, 2, 4} {
		space, err := States(t.Context(), m, o)
		space.Seconds, space.MemoryBytes = 0, 0
		if counts = append(counts, space); err != nil || !space.Complete || !reflect.DeepEqual(space, counts[0]) {
			t.Errorf("on %d threads: got %+v, %v, want %+v", o.Threads, space, err, counts[0])
		}
	}
}

func TestAnAnalysisRepeatsItsRows(t *testing.T) {
	underLoad(t)
	used, o := exampleModel(t, "philosophers(6)"), preset(t, "best")
	analyse := func(m *Model, only []string) []Row {
		rows, err := Analyse(t.Context(), m, o, AnalyseOptions{Only: only})
		if err != nil {
			t.Fatal(err)
		}
		for i := range rows {
			rows[i].Seconds, rows[i].MemoryBytes = 0, 0
		}
		return rows
	}
	for _, only := range [][]string{nil, {rowLive}} {
		o.Threads = 1
		want := analyse(exampleModel(t, "philosophers(6)"), only)
		for _, o.Threads = range []int{1, 2, 4} {
			if got := analyse(used, only); !reflect.DeepEqual(got, want) {
				t.Errorf("on %d threads:\ngot  %+v\nwant %+v", o.Threads, got, want)
			}
		}
	}
}

func TestTheSeedChoosesTheRun(t *testing.T) {
	q := repeatedQuestion{net: "philosophers(40)", formula: "G !deadlock"}
	m, o := exampleModel(t, q.net), preset(t, "enpac+walk+parallel")
	var runs [][]string
	for o.Seed = range 4 {
		runs = append(runs, q.expectTheSame(t, m, o).Counterexample.Prefix)
	}
	if len(slices.CompactFunc(runs, slices.Equal)) == 1 {
		t.Errorf("every seed gives %v", runs[0])
	}
}

func TestAWitnessThatTheClockLeftLongMayVary(t *testing.T) {
	m, o := exampleModel(t, "philosophers(30)"), preset(t, "best")
	ctx, timeUp := context.WithCancel(t.Context())
	defer timeUp()
	o.Progress = func(p Progress) {
		// Only the listing stores so many.
		if p.Markings > 100_000 {
			timeUp()
		}
	}
	got, err := Find(ctx, m, parsed(t, m, "deadlock", nil), o)
	if err != nil || got.Verdict != True || got.Shortest || !got.MayVary {
		t.Errorf("got %+v, %v", got, err)
	}
}
