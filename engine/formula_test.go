package engine_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"enpac/engine"
)

func TestSpellingsFromElsewhereGetAHint(t *testing.T) {
	model, err := engine.LoadText(t.Context(), "n", "tr t p -> x")
	if err != nil {
		t.Fatal(err)
	}
	for text, ending := range map[string]string{
		"g f p":      "capitals, as in G",
		"G (gf p)":   "capitals, as in GF",
		"G (p => 1)": "write >= to compare",
		`"G F p"`:    "write a formula without them)",
		"x p":        `found "p"`,
	} {
		if _, err := model.Parse(t.Context(), text, nil); err == nil || !strings.HasSuffix(err.Error(), ending) {
			t.Errorf("%s: got %v, want the ending %s", text, err, ending)
		}
	}
}

func TestEFIsNotTakenForLTL(t *testing.T) {
	model, err := engine.LoadText(t.Context(), "n", "pl p (1)\ntr t p -> q")
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"EF q", "AG EF (p & q)"} {
		f, err := model.Parse(t.Context(), text, nil)
		if err != nil || f.String() != text || !f.Temporal() {
			t.Fatalf("%s: got %v, %v", text, f, err)
		}
		named := map[string]*engine.Formula{"goal": f}
		if same, err := model.Parse(t.Context(), "goal", named); err != nil || same.String() != text {
			t.Errorf("%s by its name: got %v, %v", text, same, err)
		}
		if _, err := model.Parse(t.Context(), "F goal", named); err == nil || !strings.Contains(err.Error(), "CTL") {
			t.Errorf("%s inside a formula: got %v", text, err)
		}
		result, err := engine.Check(t.Context(), model, f, engine.DefaultOptions())
		if err != nil || (result.Verdict == engine.False) != strings.HasPrefix(text, "AG") {
			t.Errorf("%s: got %s, %v", text, result.Verdict, err)
		}
		if _, err := engine.Inspect(model, f, engine.DefaultOptions()).Automaton(t.Context()); err == nil {
			t.Errorf("%s is inspected as LTL", text)
		}
	}
}

func TestReadingFormulasCanBeCancelledAndRepeated(t *testing.T) {
	model, err := engine.Load(t.Context(), "example:philosophers(2)", engine.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = model.Properties(cancelled)
	if fault, ok := errors.AsType[*engine.LoadError](err); !ok || fault.Limit != engine.LimitCancelled {
		t.Errorf("got %v, want a cancelled load", err)
	}
	list, err := model.Properties(t.Context())
	if err != nil || len(list) != 4 || list[0].Err != nil {
		t.Errorf("afterwards got %v, %v, want the four formulas", list, err)
	}
}
