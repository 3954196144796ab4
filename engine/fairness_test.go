package engine_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/petri"
)

// kettle can hum for ever, unless boil is fair.
func kettle(mark string) string {
	return "PLACE cold, hot, on; MARKING cold, on;\nTRANSITION hum CONSUME on; PRODUCE on;\nTRANSITION boil " + mark + " CONSUME cold; PRODUCE hot;"
}

func modelOfText(t *testing.T, text string) *engine.Model {
	t.Helper()
	model, err := engine.LoadText(t.Context(), "net", text)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func checkFairly(t *testing.T, model *engine.Model, formula, fairness string) engine.Result {
	t.Helper()
	f, err := model.Parse(t.Context(), formula, nil)
	if err != nil {
		t.Fatal(err)
	}
	options := engine.DefaultOptions()
	options.Fairness = fairness
	result, err := engine.Check(t.Context(), model, f, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func lolaModel(t *testing.T, text string) *engine.Model {
	t.Helper()
	path := filepath.Join(t.TempDir(), "kettle.lola")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	model, err := engine.Load(t.Context(), path, engine.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestLoLAsMarksAreAssumed(t *testing.T) {
	hashes := map[string]bool{}
	for mark, clauses := range map[string][]string{"": nil, "WEAK FAIR": {"weak boil"}, "STRONG FAIR": {"strong boil"}} {
		model := lolaModel(t, kettle(mark))
		result := checkFairly(t, model, "F hot", "")
		if (result.Verdict == engine.True) != (mark != "") || !slices.Equal(result.Fairness, clauses) || len(model.Warnings()) > 0 {
			t.Errorf("%q: %+v", mark, result)
		}
		if result := checkFairly(t, model, "F hot", "off"); result.Verdict != engine.False || result.Fairness != nil {
			t.Errorf("%q, with the marks off: %+v", mark, result)
		}
		var written strings.Builder
		if err := engine.WriteNet(&written, model.Nodes(), "lola"); err != nil || lolaModel(t, written.String()).Hash() != model.Hash() {
			t.Errorf("%q is written as %s (%v)", mark, &written, err)
		}
		hashes[model.Hash()] = true
	}
	// Journals hold the hash that a net without marks had in the first release.
	if len(hashes) != 3 || !hashes["0574f0a1d128fd4aad9aa1208583cdc7c90f70dc79a50efcdafb84daf9c59578"] {
		t.Errorf("the hashes are %v", hashes)
	}
}

func TestAnUnknownMarkIsRefused(t *testing.T) {
	net := &petri.Net{Transitions: []petri.Transition{{ID: "t", Fairness: "Weak"}}}
	if _, err := engine.FromNet(net); err == nil || !strings.Contains(err.Error(), "neither weak nor strong") {
		t.Errorf("got %v", err)
	}
}

func TestASharedNameMeansAnyOfItsTransitions(t *testing.T) {
	model := modelOfText(t, "pl new (1)\ntr t1 : {Sign form} new -> half\ntr t2 : {Sign form} half -> done\ntr skip half -> done")
	for formula, want := range map[string]engine.Verdict{
		`F fireable("Sign form")`: engine.True, `X fireable("Sign form")`: engine.True,
		`fires("Sign form")`: engine.True, `X fires("Sign form")`: engine.False,
	} {
		if got := checkFairly(t, model, formula, "").Verdict; got != want {
			t.Errorf("%s is %s", formula, got)
		}
	}
}
