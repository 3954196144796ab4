package encoding

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

func TestFieldsSpanOnlyToSaveAWord(t *testing.T) {
	for _, c := range []struct {
		widths []uint8
		words  int
		spans  bool
	}{
		{[]uint8{40, 40}, 2, false},
		{[]uint8{40, 40, 24, 24}, 2, false},
		{[]uint8{40, 40, 40}, 2, true},
	} {
		fields, words := Pack(c.widths)
		if spans := slices.ContainsFunc(fields, Field.Spans); words != c.words || spans != c.spans {
			t.Errorf("%v: %d words, spanning %v", c.widths, words, spans)
		}
	}
}

func TestWritingAFieldLeavesTheOthers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		widths := make([]uint8, 12)
		for i := range widths {
			widths[i] = 1 + uint8(rng.IntN(maxBits))
		}
		fields, n := Pack(widths)
		words, values := make([]uint64, n), make([]uint64, len(fields))
		for range 50 {
			i := rng.IntN(len(fields))
			values[i] = rng.Uint64() & fields[i].Max()
			fields[i].Write(words, values[i])
			for j, f := range fields {
				if got := f.Read(words); got != values[j] {
					t.Fatalf("%+v reads %d, want %d", f, got, values[j])
				}
			}
		}
	}
}

func TestDefaultWidensUpTo63Bits(t *testing.T) {
	net := &petri.Net{Places: make([]petri.Place, 3)}
	planner := Planner{Net: net, Facts: invariant.Declared(net), Want: Safe}
	l, err := planner.First(budget.Unlimited())
	if err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		tokens int64
		bits   uint8
	}{{2, 16}, {1 << 16, 32}, {petri.MaxTokens, 63}} {
		m, got := petri.Marking{1, step.tokens, 0}, make(petri.Marking, 3)
		if Encode(l, m, make([]uint64, l.Words)) {
			t.Fatalf("%d tokens fit in %d bits", step.tokens, l.Cells[1].Bits)
		}
		l, err = planner.Widen(budget.Unlimited(), l, m)
		if err != nil {
			t.Fatal(err)
		}
		words := make([]uint64, l.Words)
		fits := Encode(l, m, words)
		Decode(l, words, got)
		if !fits || l.Encoding != Default || l.Cells[1].Bits != step.bits || !slices.Equal(got, m) {
			t.Errorf("%d tokens: %s with %d bits gives %v", step.tokens, l.Encoding, l.Cells[1].Bits, got)
		}
	}
}
