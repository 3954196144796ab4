package engine

import (
	"context"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"
)

func properties(t *testing.T, m *Model, formulas ...string) (list []Property) {
	t.Helper()
	for _, text := range formulas {
		list = append(list, Property{Formula: parsed(t, m, text, nil)})
	}
	return list
}

// examined returns the results of an examination, without their times and sizes.
func examined(t *testing.T, m *Model, o Options, formulas ...string) (results []Result) {
	t.Helper()
	list := properties(t, m, formulas...)
	exam := NewExamination(list)
	defer exam.Close()
	for _, p := range list {
		r, err := exam.Check(t.Context(), m, p.Formula, o)
		if err != nil {
			t.Fatal(p.Formula, err)
		}
		r.Seconds, r.MemoryBytes = 0, 0
		results = append(results, r)
	}
	return results
}

func shared(r Result) bool { return slices.Contains(r.Techniques, "SHARE") }

var sampleExaminations = map[string][]string{
	"philosophers(7)": {"G !deadlock", "G F eat0", "G !(eat0 & eat1)", "EF deadlock", "EF (eat = 4)", "bound(eat)", "AG EF eat0", "G (hold0 -> F eat0)"},
	"kanban(2)":       {"G F (busy >= 1)", "G F done3", "F G done3", "bound(busy)", "EF (done3 = 2)", "G F fires(ship)", "X X G (busy <= 8)"},
	"seats":           {"G F fireable(rise)", "G (seated <= 1)", "bound(seated)", "EF (seated = 2)", "G F (seated >= 1)"},
}

func TestAnExaminationGivesTheVerdictsOfSingleChecksAndLeavesThemAsTheyWere(t *testing.T) {
	o, sharing := preset(t, "best"), 0
	for net, formulas := range sampleExaminations {
		used := exampleModel(t, net)
		for i, got := range examined(t, used, o, formulas...) {
			want := repeatedQuestion{net: net, formula: formulas[i]}.expectTheSame(t, used, o)
			if got.Verdict != want.Verdict || got.Value != want.Value || (got.Witness == nil) != (want.Witness == nil) || shared(want) {
				t.Errorf("%s on %s:\ngot  %+v\nwant %+v", formulas[i], net, got, want)
			}
			if shared(got) {
				sharing++
			}
		}
	}
	if sharing < 4 {
		t.Errorf("%d formulas have used what others had found", sharing)
	}
}

func TestAnExaminationRepeatsItsResultsUnderLoad(t *testing.T) {
	underLoad(t)
	for net, formulas := range sampleExaminations {
		o, used := preset(t, "best"), exampleModel(t, net)
		o.Threads = 1
		want := examined(t, exampleModel(t, net), o, formulas...)
		for _, o.Threads = range []int{1, 1, 4} {
			if got := examined(t, used, o, formulas...); !reflect.DeepEqual(got, want) {
				t.Errorf("%s on %d threads:\ngot  %+v\nwant %+v", net, o.Threads, got, want)
			}
		}
	}
}

func TestOnlyTheSwitchMakesAnExaminationShare(t *testing.T) {
	const net = "philosophers(7)"
	formulas := sampleExaminations[net]
	for _, name := range []string{"best-share", "enpac", "ori"} {
		o := preset(t, name)
		for i, got := range examined(t, exampleModel(t, net), o, formulas...) {
			if want := (repeatedQuestion{net: net, formula: formulas[i]}).promised(t, exampleModel(t, net), o); !reflect.DeepEqual(got, want) {
				t.Errorf("%s under %s:\ngot  %+v\nwant %+v", formulas[i], name, got, want)
			}
		}
	}
}

// The net is unbounded, so its diagram is never finished. Only the limits end the work on the first formula.
func TestAnExaminationGoesOnAfterALimitAndEndsItsJobs(t *testing.T) {
	m := must(LoadText(t.Context(), "net", "pl a (1)\ntr up a -> a b\ntr down b*2 -> c"))
	list := properties(t, m, "G (c <= 1000000000000)", "G (c <= 3)", "G (b <= 1)")
	before, o := runtime.NumGoroutine(), preset(t, "enpac+share+diagrams+walk")
	exam := NewExamination(list)
	o.Timeout = 100 * time.Millisecond
	if r, err := exam.Check(t.Context(), m, list[0].Formula, o); err != nil || r.Limit != LimitTime {
		t.Errorf("got %+v, %v", r, err)
	}
	o.Timeout = 0
	if r, err := exam.Check(t.Context(), m, list[1].Formula, o); err != nil || r.Verdict != False || !r.MayVary {
		t.Errorf("after a timeout: got %+v, %v", r, err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := exam.Check(cancelled, m, list[2].Formula, o); err != nil || r.Limit != LimitCancelled {
		t.Errorf("got %+v, %v", r, err)
	}
	exam.Close()
	for wait := 0; runtime.NumGoroutine() > before; wait++ {
		if wait == 1000 {
			t.Fatalf("%d goroutines are left of %d", runtime.NumGoroutine(), before)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

func TestAnExaminationUnderATightMemoryLimitGivesNoWrongVerdict(t *testing.T) {
	const net = "kanban(2)"
	formulas, o := sampleExaminations[net], preset(t, "best")
	o.Threads = 1
	want := examined(t, exampleModel(t, net), o, formulas...)
	o.Timeout = 5 * time.Second
	for o.Memory = 16 << 10; o.Memory <= 4<<20; o.Memory *= 4 {
		t.Run(fmt.Sprint(o.Memory), func(t *testing.T) {
			for i, got := range examined(t, exampleModel(t, net), o, formulas...) {
				if got.Verdict != want[i].Verdict && (got.Verdict != Unknown || o.Memory >= 1<<20) {
					t.Errorf("%s: got %+v", formulas[i], got)
				}
			}
		})
	}
}
