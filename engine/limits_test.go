package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

func inline(t testing.TB, net, formula string) (*Model, *Formula) {
	t.Helper()
	m, err := LoadText(t.Context(), "net", strings.ReplaceAll(net, ";", "\n"))
	if err != nil {
		t.Fatal(err)
	}
	f, err := m.Parse(t.Context(), formula, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m, f
}

// The only run of this net is far too long to follow, and the inhibitor arc keeps its cycle from repeating for ever.
const endlessNet, endlessFormula = "pl a (1); tr t a -> b n; tr u b n?-4000000000000000000 -> a", "F G a"

func TestLimitsGiveUnknownWithTheReason(t *testing.T) {
	m, f := inline(t, endlessNet, endlessFormula)
	for _, name := range []string{"ori", "enpac", "best"} {
		for _, limit := range []Limit{LimitTime, LimitMemory, LimitCancelled} {
			ctx, cancel := context.WithCancel(t.Context())
			o := preset(t, name)
			switch limit {
			case LimitTime:
				o.Timeout = 20 * time.Millisecond
			case LimitMemory:
				o.Memory = 1 << 20
			case LimitCancelled, LimitSize:
				time.AfterFunc(20*time.Millisecond, cancel)
			}
			got, err := Check(ctx, m, f, o)
			if err != nil || got.Verdict != Unknown || got.Limit != limit || !strings.Contains(got.Reason, string(limit)) || got.MemoryBytes > o.Memory {
				t.Errorf("%s, %s: got %+v, %v", name, limit, got, err)
			}
			if space, err := States(ctx, m, o); err != nil || space.Complete || space.Limit != limit {
				t.Errorf("states, %s, %s: got %+v, %v", name, limit, space, err)
			}
			cancel()
		}
	}
}

func TestMoreTokensThanFitIsUnknown(t *testing.T) {
	m, f := inline(t, "pl p (9223372036854775806); pl n (2); tr t n -> p", "G F fireable(t)")
	for _, name := range []string{"ori", "enpac"} {
		if got, err := Check(t.Context(), m, f, preset(t, name)); err != nil || got.Limit != LimitSize {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestProgressIsReported(t *testing.T) {
	m, f := inline(t, endlessNet, endlessFormula)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := preset(t, "enpac")
	o.Progress = func(p Progress) {
		if p.Phase == "searching" && p.Markings > 0 && p.MemoryBytes > 0 && p.Elapsed > 0 {
			cancel()
		}
	}
	if got, err := Check(ctx, m, f, o); err != nil || got.Limit != LimitCancelled {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAnUnboundedCounterexampleStaysOpen(t *testing.T) {
	m, f := inline(t, "tr t -> p", "G (p <= 1000)")
	got, err := Check(t.Context(), m, f, preset(t, "best"))
	if err != nil || got.Verdict != False || got.Counterexample.End != petri.EndOpen || len(got.Counterexample.Prefix) <= 1000 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestCheckRefusesWhatDoesNotFitTheModel(t *testing.T) {
	m, f := inline(t, "pl p (1)", "G p")
	other, _ := inline(t, "pl p (1)", "G p")
	if _, err := Check(t.Context(), other, f, DefaultOptions()); err == nil {
		t.Error("a formula of another model was checked")
	}
	for _, encoding := range []Encoding{EncodingNUPN, "tiny"} {
		o := DefaultOptions()
		o.Encoding = encoding
		if _, err := Check(t.Context(), m, f, o); err == nil || !strings.Contains(err.Error(), string(encoding)) {
			t.Errorf("encoding %s: got %v", encoding, err)
		}
	}
}

func TestACancellationWithACauseIsUnknown(t *testing.T) {
	m, f := inline(t, endlessNet, endlessFormula)
	ctx, cancel := context.WithCancelCause(t.Context())
	_, effort, err := measure(ctx, DefaultOptions(), func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		cancel(errors.New("the caller's own reason"))
		q := m.ask(question.Holds)
		q.Formula = f.tree
		return portfolio.Solve(b, q, c)
	})
	if err != nil || effort.Limit != LimitCancelled {
		t.Errorf("got %+v, %v", effort, err)
	}
}

// chain returns a net of so many marked places that lose their tokens in turn, and each place put into the format.
func chain(places int, format string) (net string, terms []string) {
	for p := range places {
		net += fmt.Sprintf("pl p%d (1); tr t%[1]d p%[1]d turn%[1]d -> turn%d; ", p, p+1)
		terms = append(terms, fmt.Sprintf(format, fmt.Sprint("p", p)))
	}
	return net + "pl turn0 (1)", terms
}

// In negation normal form, each equivalence doubles the ways through the proposition.
func TestALongChainOfEquivalencesIsAnswered(t *testing.T) {
	net, terms := chain(70, "%s")
	parity := terms[0]
	for _, term := range terms[1:] {
		parity = "(" + parity + " <-> " + term + ")"
	}
	for text, want := range map[string]Verdict{"F G " + parity: True, "G " + parity: False} {
		m, f := inline(t, net, text)
		for _, name := range []string{"ori", "enpac+awaited", "best"} {
			if got, err := Check(t.Context(), m, f, preset(t, name)); err != nil || got.Verdict != want {
				t.Errorf("%s: got %+v, %v, want %s", name, got, err, want)
			}
		}
	}
}

func TestTooManyPropositionsMayStillBeDecidedAway(t *testing.T) {
	net, terms := chain(70, "F %s")
	m, f := inline(t, net, strings.Join(terms, " & "))
	for name, want := range map[string]Verdict{"enpac": Unknown, "best": True} {
		if got, err := Check(t.Context(), m, f, preset(t, name)); err != nil || got.Verdict != want {
			t.Errorf("%s: got %+v, %v, want %s", name, got, err, want)
		}
	}
}

func TestAnOpenRunGoesOnUntilTheViolationShows(t *testing.T) {
	m, f := inline(t, "pl p (1); tr t p -> p q", "G (q <= 5)")
	got, err := Check(t.Context(), m, f, preset(t, "best-walk-guide"))
	if err != nil || got.Verdict != False || len(got.Counterexample.Prefix) < 6 {
		t.Errorf("got %+v, %v", got.Counterexample, err)
	}
}
