package engine

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"
)

// explained checks a formula on an example, the coloured seats or the text of a net, and returns the sentences of its explanation.
func explained(t *testing.T, source, formula string, settings ...string) string {
	t.Helper()
	f, options, result := checked(t, source, formula, settings...)
	explanation, err := InspectResult(f, options, result).Explain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, note := range explanation.Notes {
		lines = append(append(lines, note.Text), note.Items...)
	}
	if run := explanation.Run; run != nil {
		lines = append(lines, fmt.Sprint("run ", run.Prefix, run.Cycle))
	}
	return strings.Join(lines, "\n")
}

func checked(t *testing.T, source, formula string, settings ...string) (*Formula, Options, Result) {
	t.Helper()
	var model *Model
	var err error
	switch {
	case source == "seats":
		model = loadSeats(t, 3)
	case strings.HasPrefix(source, "example:"):
		model, err = Load(t.Context(), source, LoadOptions{})
	default:
		model, err = LoadText(t.Context(), "net", source)
	}
	if err != nil {
		t.Fatal(err)
	}
	f := parsed(t, model, formula, nil)
	options := DefaultOptions()
	options.Threads, options.Timeout = 1, 20*time.Second
	for _, setting := range settings {
		if key, value, _ := strings.Cut(setting, "="); key == "fair" {
			options.Fairness = value
		} else if err := options.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	result, err := Check(t.Context(), model, f, options)
	if err != nil {
		t.Fatal(err)
	}
	return f, options, result
}

// says fails unless the text has each of the wanted parts. One that begins with ! must be missing.
func says(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, part := range wanted {
		if rest, missing := strings.CutPrefix(part, "!"); strings.Contains(text, rest) == missing {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

func TestWhyItIsTrue(t *testing.T) {
	const trap = "pl a (40)\ntr t a*2 -> b\ntr u b*2 -> a\ntr v a b -> a\n"
	const drain = "pl fuel (100)\npl idle (1)\ntr burn fuel -> ash\ntr wait idle -> idle\n"
	for _, c := range []struct {
		source, formula string
		wanted          []string
	}{
		{"example:mutex(3)", "G (crit0 + crit1 + crit2 <= 1)", []string{"`free + crit0 + crit1 + crit2 = 1` is a place invariant", "!idle0 +", "not vacuous", "The bound is tight"}},
		{"example:mutex", "G (crit0 + crit1 <= 2)", []string{"never reached: even `G (crit0 + crit1 <= 1)` holds"}},
		{"example:mutex", "G !(crit0 & crit1)", []string{"each of its 2 propositions", "enter0", "enter1"}},
		{"example:mutex", "G F (crit0 | crit1)", []string{"(a repetitive vector) includes `enter0` or `enter1`"}},
		{"example:mutex", "G (crit0 & crit1 -> F wait0)", []string{"The premise `crit0 & crit1` never holds", "`wait0` makes no difference", "!run ["}},
		{"example:mutex", "G (free | locked | free)", []string{"`free` (occurrence 1 of 2) makes no difference", "!`locked` makes"}},
		{"example:mutex", "G (free <-> !locked)", []string{"`free + locked = 1`", "not vacuous"}},
		{"example:mutex", "G ((free <-> crit0) | idle1 | wait1 | crit1)", []string{"`crit0` makes no difference: the formula holds even where"}},
		{"example:mutex", "X X (wait0 | locked)", []string{"after at most 2 steps"}},
		{"example:mutex", "idle0 | F crit0", []string{"The initial marking settles it"}},
		{"example:mutex", "G F crit0 -> F crit0", []string{"by its form alone"}},
		{"example:mutex", "G (fires(enter0) -> X crit0)", []string{"contradicts itself", "not vacuous"}},
		{"example:peterson(2)", "G !(crit0 & crit1)", []string{"That is a trap", "is a place invariant"}},
		{trap, "G (a | b)", []string{"There is always a token in `a` or `b`. That is a trap", "!invariant:"}},
		{"pl a (1)\ntr t a -> a\ntr u b -> b*2\n", "G !fires(u)", []string{"There is never a token in `b`. That is a siphon"}},
		{"pl a (90)\ntr t a*2 -> b\ntr u b -> a\n", "G (a <= 90)", []string{"no firing moves it towards failing"}},
		{"pl a (90)\ntr t a -> b\n", "F deadlock", []string{"the net has no repetitive vector"}},
	} {
		for _, preset := range []string{"best", "ori"} {
			says(t, explained(t, c.source, c.formula, "preset="+preset), c.wanted...)
		}
	}
	says(t, explained(t, drain, "F (ash = 100)", "fair=strong all", "preset=enpac"),
		"A complete search, of 101 markings", "no fair run", "Of the 2 assumptions, this one is enough", "`strong burn`, though weak would do")
	says(t, explained(t, "example:mutex", "G (wait0 -> F crit0)", "fair=weak enter1; strong enter0"), "`strong enter0`, where weak would not do", "!weak enter1")
	says(t, explained(t, "example:philosophers(40)", "G (eat0 -> F think0)", "fair=weak all"), "Of the 120 assumptions, this one is enough", "`weak release0`")
	says(t, explained(t, "example:mutex", "G !(crit0 & crit1)", "fair=weak all"), "It needs no fairness")
}

func TestWhyItIsFalse(t *testing.T) {
	const once = "pl idle (1)\npl tick (1)\ntr ask idle -> asked\ntr serve asked -> served\ntr spin tick -> tick\n"
	says(t, explained(t, "example:badmutex", "G !deadlock & G (crit0 + crit1 <= 1)"),
		"`G (crit0 + crit1 <= 1)` is the one that fails", "lost at step 6", "Whatever follows", "`crit0 = 1` and `crit1 = 1`")
	says(t, explained(t, once, "G (asked -> F served)"), "lost at step 1, when `ask` fires", "From step 1 on, `served` never holds", "repeats `spin`", "!Whatever")
	says(t, explained(t, once, "G (fires(ask) -> F fires(serve))", "fair=weak spin"), "lost at step 1", "Step 1 is `ask`", "`serve` never fires", "fair to every")
	says(t, explained(t, once, "G (idle -> fireable(serve))"), "lost in the initial marking", "`serve` is stopped by `asked = 0`")
	says(t, explained(t, "pl a (2)\ntr t a -> b\n", "G F a"), "lost at step 2", "From step 2 on, `a` never holds", "no transition is enabled")
	says(t, explained(t, "pl a (1)\ntr t a -> b\ntr u b -> a\n", "F G a"), "again in every turn of the cycle, `a` does not hold")
	says(t, explained(t, "pl a (1)\ntr t a -> b\ntr u b -> a\n", "X X X X X a"), "lost at step 5, when `t` fires in a later turn")
}

func TestWhyAMarkingCanBeReachedOrNot(t *testing.T) {
	says(t, explained(t, "example:mutex", "bound(crit0 + crit1)"), "`G (crit0 + crit1 <= 1)` holds", "`free + crit0 + crit1 = 1`")
	says(t, explained(t, "example:mutex", "EF crit0"), "leads to such a marking", "`crit0 = 1`", "!lost")
	says(t, explained(t, "example:mutex", "EF (crit0 & crit1)", "fair=weak all"), "`G !(crit0 & crit1)` holds", "`free + crit0 + crit1 = 1`", "!fairness", "!run [")
}

func TestWhyOnAColouredNet(t *testing.T) {
	for _, preset := range []string{"preset=best", "preset=ori"} {
		says(t, explained(t, "seats", "G (seated <= 3)", preset), "is a place invariant", "The bound is tight", "sit")
		says(t, explained(t, "seats", "G (seated > 3 -> F free)", preset), "never holds", "`free` makes no difference")
		says(t, explained(t, "seats", "G free", preset), "lost at step 3", "`free` does not hold")
		says(t, explained(t, "seats", "G (standing[3] -> F fires(rise))", preset, "fair=weak all"), "fairness")
	}
}

func TestWhyItIsUnknown(t *testing.T) {
	says(t, explained(t, "example:kanban(20)", "G !deadlock & G F !deadlock", "memory=4MB", "preset=ori"), "memory limit", "Only the paper's search", "came to", "2 conjuncts")
	says(t, explained(t, "example:peterson(8)", "G (arrived0_1 -> F crit0)", "memory=8MB", "fair=weak all", "preset=enpac+stubborn"),
		"The complete search came to", "ran out of memory", "`stubborn` declined the question, since it has fairness assumptions", "`walk`", "were switched off", "without fairness")
}

func TestAnExplanationThatIsStoppedClaimsNothing(t *testing.T) {
	f, options, result := checked(t, "example:mutex", "G (wait0 -> F crit0)", "fair=strong enter0")
	options.Memory = 1
	explanation, err := InspectResult(f, options, result).Explain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	says(t, fmt.Sprint(explanation.Notes), "not known whether these make a difference", "was UNKNOWN", "Whether it needs the fairness", "!not vacuous")
	ctx, cancel := context.WithTimeout(t.Context(), -time.Second)
	defer cancel()
	if _, err := InspectResult(f, options, result).Explain(ctx); err == nil {
		t.Error("an explanation without any time gave no error")
	}
}

func TestAPremiseThatNeverHoldsIsWarnedOf(t *testing.T) {
	for formula, wanted := range map[string]string{
		"G (crit0 & crit1 -> F idle0)":                              "`crit0 & crit1` never holds",
		"G !deadlock & G ((crit0 -> locked) & (free = 2 -> idle0))": "`free = 2` never holds",
		"G (fires(enter0) & locked -> X idle0)":                     "never holds",
		"G (crit0 -> locked)":                                       "!never",
		"G (crit0 & crit1 -> F idle0) & G idle0":                    "!never",
	} {
		f, options, result := checked(t, "example:mutex", formula)
		says(t, InspectResult(f, options, result).IdlePremise(t.Context()), wanted)
	}
}
