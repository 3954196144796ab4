package engine

import (
	"context"
	"fmt"
	"strings"
	"testing"
)

func TestUnknownNamesThePhaseThatItWasIn(t *testing.T) {
	net, places := chain(40, "%s")
	nested := "n"
	for _, place := range places {
		nested = fmt.Sprintf("(%s U %s)", place, nested)
	}
	endless, search := inline(t, endlessNet, endlessFormula)
	long, translation := inline(t, net+"; tr t turn40 -> turn40 n", nested)
	seats := loadSeats(t, 300)
	for _, c := range []struct {
		model         *Model
		formula       *Formula
		preset, phase string
	}{
		{endless, search, "ori", "searching"},
		{endless, search, "best", "searching"},
		{long, translation, "enpac", "translating the formula"},
		{long, translation, "enpac+sweep", "translating the formula"},
		{seats, parsed(t, seats, "G F seated", nil), "enpac", "unfolding the net"},
		{seats, parsed(t, seats, "G F seated", nil), "enpac+colourprune", "unfolding the net"},
	} {
		o := preset(t, c.preset)
		o.Memory = 300 << 10
		if got, err := Check(t.Context(), c.model, c.formula, o); err != nil || !strings.HasSuffix(got.Reason, "reached while "+c.phase) {
			t.Errorf("%s, %s: got %q, %v", c.preset, c.phase, got.Reason, err)
		}
	}
}

// The provers and the walks run beside the search, and must not lend it their phase.
func TestAnInterruptedPortfolioNamesWhatItWaitsFor(t *testing.T) {
	m, f := inline(t, endlessNet, endlessFormula)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := preset(t, "best")
	o.Progress = func(p Progress) {
		if p.Markings > 0 {
			cancel()
		}
	}
	if got, err := Check(ctx, m, f, o); err != nil || got.Reason != "cancelled while searching" {
		t.Errorf("got %q, %v", got.Reason, err)
	}
}
