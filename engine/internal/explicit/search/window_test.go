package search_test

import (
	"math"
	"reflect"
	"testing"

	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/question"
)

func TestWindowsKeepTheCountsAndTheRun(t *testing.T) {
	large := 0
	eachProblem(t, 600, func(p problem) {
		for _, o := range []search.Options{{}, {Dynamic: true}, {Dynamic: true, Bound: 70}, {Selector: reversed{}}} {
			packing := question.Packing{Encoding: encoding.Auto, Direct: p.seed%3 != 0}
			search.WindowsFrom(t, math.MaxInt64)
			want := p.solve(t, search.DepthFirst, packing, buchi.Options{}, o)
			search.WindowsFrom(t, 20*int64(p.seed%2))
			if got := p.solve(t, search.DepthFirst, packing, buchi.Options{}, o); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, %+v: windows change %+v to %+v", p.seed, o, want, got)
			}
			if want.States > 300 {
				large++
			}
		}
	})
	if large < 20 {
		t.Errorf("only %d searches were long enough to lose windows", large)
	}
}
