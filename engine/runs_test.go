package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// The slice removes drop, and then every run fails. In the whole net, nearly none does.
func TestARunIsExtendedUntilItsViolationShows(t *testing.T) {
	m, f := inline(t, "pl s (1)\ntr start s -> p*3000\ntr move p -> q\ntr drop p ->\ntr fail q*3000 -> bad", "G (bad <= s | q > 3000)")
	names := []string{"ori", "best", "best-walk", "best-walk-guide-reduce"}
	for _, s := range portfolio.Switches() {
		names = append(names, "enpac+terminal+initial+agglomerate+"+s.Key)
	}
	for _, name := range names {
		if got := expectVerdict(t, 0, m, f, preset(t, name), False); got.Counterexample.End != petri.EndDeadlock {
			t.Errorf("%s: the run ends as %s", name, got.Counterexample.End)
		}
	}
}

func TestOpenRunsOnANetWithoutCycles(t *testing.T) {
	const counter = "pl q\ntr t -> p"
	// The rewriter does not see the second formula's contradiction. In the third, the provers see the violation coming.
	for _, formula := range []string{"G (p < 40)", "G F (p = 7) & F G (p > 7 | X (p < 7) & p != 7)", "X X X (p < 3)"} {
		m, f := inline(t, counter, formula)
		if got := expectVerdict(t, 0, m, f, preset(t, "best"), False); got.Counterexample.End != petri.EndOpen {
			t.Errorf("%s: the run ends as %s", formula, got.Counterexample.End)
		}
	}
	// Every run violates this one, but no prefix shows it.
	m, f := inline(t, counter, "F q")
	if got := expectVerdict(t, 0, m, f, preset(t, "best"), False); got.Counterexample.End != petri.EndGrowing {
		t.Errorf("the run ends as %s", got.Counterexample.End)
	}
	o := preset(t, "best-growing")
	o.Memory = 1 << 20
	expectVerdict(t, 0, m, f, o, Unknown)
}

// A wrong digit starts a counter, so a walk all but never comes to the cycle behind the lock.
func TestTheSearchGoesOnIfAnOpenRunCannotBeExtended(t *testing.T) {
	lock := repeat("tr right# s# -> s@\ntr a# s# -> lost\ntr b# s# -> lost\ntr c# s# -> lost", "\n", 40)
	m, f := inline(t, "pl s0 (1)\npl q\ntr count lost -> lost n\ntr stay s40 -> s40\n"+lock, "F q")
	o := preset(t, "enpac+terminal")
	o.Bound = 50
	if got := expectVerdict(t, 0, m, f, o, False); got.Counterexample.End != petri.EndCycle {
		t.Errorf("the run ends as %s", got.Counterexample.End)
	}
}

// Only on an unbounded net does a run often stay open.
func TestOpenRunsAgreeWithReference(t *testing.T) {
	open := 0
	for seed := range random.Rounds(80) {
		rng := rand.New(rand.NewPCG(seed, 9))
		net := random.Net(rng, random.NetOptions{Size: 3})
		net.Units, net.UnitSafe = nil, false
		// Counting the firings leaves no cycle.
		net.Places = append(net.Places, petri.Place{ID: "fired"})
		for i := range net.Transitions {
			net.Transitions[i].Out = append(net.Transitions[i].Out, petri.Arc{Place: len(net.Places) - 1, Weight: 1})
		}
		tree := random.Formula(rng, net, random.FormulaOptions{})
		if _, bounded := reference.Count(net, 100); bounded {
			continue
		}
		m, err := FromNet(net)
		if err != nil {
			t.Fatal(err)
		}
		o := preset(t, []string{"best", "best-walk"}[seed%2])
		o.Timeout = 100 * time.Millisecond
		got, err := Check(t.Context(), m, &Formula{model: m, tree: tree}, o)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if got.Verdict == False {
			o.Timeout = time.Minute
			if expectVerdict(t, seed, m, &Formula{model: m, tree: tree}, o, False).Counterexample.End == petri.EndOpen {
				open++
			}
		}
	}
	if open == 0 {
		t.Error("no run was open")
	}
}

// repeat joins so many copies of a pattern, in which # is the number of the copy and @ that of the next.
func repeat(pattern, separator string, copies int) string {
	parts := make([]string, copies)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i+1)).Replace(pattern)
	}
	return strings.Join(parts, separator)
}

type wideCase struct {
	name, net, formula string
	want               Verdict
}

// wideCases have automata that are too large to build.
func wideCases() []wideCase {
	loops := repeat("pl q# (1)\ntr t# q# -> p#\ntr u# p# -> q#", "\n", 71)
	ring := "pl p0 (1)\ntr back p61 -> p0\n" + repeat("tr t# p# -> p@", "\n", 61)
	nested := func(operand, op string) string {
		return repeat("("+operand+" "+op+" ", "", 60) + strings.ReplaceAll(operand, "#", "60") + strings.Repeat(")", 60)
	}
	return []wideCase{
		{"U at once", loops, nested("q#", "U"), True},
		{"W at once", loops, nested("q#", "W"), True},
		{"U in turn", ring, nested("p#", "U"), True},
		{"W in turn", ring, nested("p#", "W"), True},
		{"R in turn", ring, "!" + nested("!p#", "R"), True},
		{"always U", loops, "G " + nested("q#", "U"), False},
		{"always R", loops, "G " + nested("q#", "R"), False},
		{"always W", ring, "G " + nested("p#", "W"), False},
		{"some G", loops, repeat("G !p#", " | ", 60), False},
		{"70 propositions", loops, repeat("G !p#", " | ", 70), False},
		{"some F G", loops, repeat("F G !p#", " | ", 60), False},
		{"some X", loops, repeat("G (p# -> X p@)", " | ", 60), False},
		{"all G F", loops, "(" + repeat("G F p#", " & ", 60) + ") -> F G p61", False},
	}
}

func TestWideFormulasNeedNoAutomaton(t *testing.T) {
	for _, c := range wideCases() {
		m, f := inline(t, c.net, c.formula)
		t.Run(c.name, func(t *testing.T) { expectVerdict(t, 0, m, f, preset(t, "best"), c.want) })
	}
}

func TestOnlyAWalkWithAnAutomatonIsSaidToUseCompact(t *testing.T) {
	for formula, want := range map[string]bool{"G !p0": true, repeat("G !p#", " | ", 70): false} {
		m, f := inline(t, wideCases()[0].net, formula)
		got := expectVerdict(t, 0, m, f, preset(t, "enpac+walk+compact"), False)
		if slices.Contains(got.Techniques, "COMPACT") != want {
			t.Errorf("%.20s: got %v", formula, got.Techniques)
		}
	}
}

func BenchmarkWideFormulas(b *testing.B) {
	for _, c := range wideCases() {
		m, f := inline(b, c.net, c.formula)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if got, err := Check(b.Context(), m, f, preset(b, "best")); err != nil || got.Verdict != c.want {
					b.Fatal(got.Verdict, err)
				}
			}
		})
	}
}
