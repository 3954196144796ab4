package engine

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// judge has the reference checker's view of a net. On an unfolding, its nodes are the coloured ones.
type judge struct {
	net                 *petri.Net
	space               reference.Space
	places, transitions []petri.Group
}

func newJudge(net *petri.Net) judge {
	j := judge{net: net, places: net.PlaceGroups, transitions: net.TransitionGroups}
	j.space, _ = reference.Explore(net, nil, 300)
	if j.places == nil {
		for p, place := range net.Places {
			j.places = append(j.places, petri.Group{ID: place.ID, Members: []int{p}})
		}
		for t, transition := range net.Transitions {
			j.transitions = append(j.transitions, petri.Group{ID: transition.ID, Members: []int{t}})
		}
	}
	return j
}

func tokensIn(place petri.Group, m petri.Marking) (tokens int64) {
	for _, p := range place.Members {
		tokens += m[p]
	}
	return tokens
}

func (j judge) enables(transition petri.Group) func(petri.Marking) bool {
	return func(m petri.Marking) bool {
		return slices.ContainsFunc(transition.Members, func(t int) bool { return reference.Enabled(j.net, m, t) })
	}
}

func (j judge) unsafe(m petri.Marking) bool {
	return slices.ContainsFunc(j.places, func(p petri.Group) bool { return tokensIn(p, m) > 1 })
}

func (j judge) dead(m petri.Marking) bool {
	return reference.AtomHolds(j.net, &ltl.Atom{Kind: ltl.Deadlock}, m)
}

func (j judge) initial(m petri.Marking) bool { return slices.Equal(m, j.space.Start()) }
func (j judge) final(m petri.Marking) bool   { return isAmong(m, j.net.Final) }

func (j judge) improper(m petri.Marking) bool {
	return !j.final(m) && slices.ContainsFunc(j.net.Final, func(final petri.Marking) bool {
		for p := range m {
			if m[p] < final[p] {
				return false
			}
		}
		return true
	})
}

func (j judge) deadTransitions(space reference.Space) (ids []string) {
	for _, t := range j.transitions {
		if !space.Reachable(j.enables(t)) {
			ids = append(ids, t.ID)
		}
	}
	return ids
}

// verdicts is for a complete space.
func (j judge) verdicts() map[string]bool {
	s := j.space
	quasiLive := j.deadTransitions(s) == nil
	return map[string]bool{
		"bounded": true, "safe": !s.Reachable(j.unsafe), "deadlock_free": !s.Reachable(j.dead), "quasi_live": quasiLive,
		"live":       !slices.ContainsFunc(j.transitions, func(t petri.Group) bool { return !s.AlwaysReachable(j.enables(t)) }),
		"reversible": s.AlwaysReachable(j.initial), "sound": quasiLive && s.AlwaysReachable(j.final) && !s.Reachable(j.improper),
		"stable": slices.ContainsFunc(j.places, func(p petri.Group) bool {
			return !s.Reachable(func(m petri.Marking) bool { return tokensIn(p, m) != tokensIn(p, s.Start()) })
		}),
	}
}

// shows reports whether the evidence of a row that is False bears it out.
func (j judge) shows(row Row) bool {
	after := j.space
	if run := row.Counterexample; run != nil {
		var err error
		if after, err = reference.Explore(j.net, witness.Indices(j.net, run.Prefix), 300); err != nil {
			return false
		}
		if len(run.Cycle) > 0 {
			return !after.Complete() && (row.ID == "bounded" || row.ID == "sound") && len(row.Places) > 0
		}
	}
	dead := j.deadTransitions(after)
	namesDead := len(row.Transitions) > 0 && len(union(dead, row.Transitions)) == len(dead)
	// On a small graph a run is always found.
	byTheorem := row.Counterexample == nil && len(row.Places) > 0 && slices.Contains(row.Techniques, "THEOREM") && !after.Complete()
	switch row.ID {
	case "safe":
		return j.unsafe(after.Start()) && (len(row.Places) > 0 || !j.space.Complete())
	case "deadlock_free":
		return j.dead(after.Start())
	case "quasi_live":
		return namesDead && row.Counterexample == nil && (!after.Complete() || slices.Equal(dead, row.Transitions))
	case "live":
		return namesDead && row.Counterexample != nil || byTheorem
	case "reversible":
		return !after.Reachable(j.initial) || byTheorem
	case "sound":
		return namesDead || row.Counterexample != nil && (j.improper(after.Start()) || !after.Reachable(j.final))
	}
	return false
}

// expect compares a row with the reference checker, as far as that can tell.
func (j judge) expect(t *testing.T, label string, row Row) {
	t.Helper()
	want := j.verdicts()[row.ID]
	// These verdicts of the reference are sure on a part of the graph too, if they are false.
	refutable := slices.Contains([]string{"safe", "deadlock_free", "live", "reversible"}, row.ID)
	switch {
	case j.space.Complete() && row.Verdict != map[bool]Verdict{true: True, false: False}[want],
		refutable && !want && row.Verdict == True,
		row.Verdict == False && row.ID != "stable" && !j.shows(row),
		(row.Verdict == Unknown) != (row.Evidence == ""), (row.Verdict == Unknown) == (row.Reason == ""):
		t.Fatalf("%s: got %+v with the run %v; the reference says %t", label, row, row.Counterexample, want)
	}
}

// expectTraits asks for all rows, for one alone, and for the global examinations. It counts the verdicts.
func expectTraits(t *testing.T, seed uint64, m *Model, j judge, counts map[string]int) {
	t.Helper()
	name := []string{"best", "enpac", "best-tally-deadend"}[seed%3]
	o, label := preset(t, name), fmt.Sprintf("seed %d, %s", seed, name)
	if !j.space.Complete() {
		// Some rows of an unbounded net stay open.
		o.Timeout, o.Memory = 20*time.Millisecond, 8<<20
	}
	ids := m.RowIDs()
	for _, only := range [][]string{nil, {ids[int(seed/3)%len(ids)]}} {
		var announced []string
		rows, err := Analyse(t.Context(), m, o, AnalyseOptions{Only: only, Decided: func(row Row) { announced = append(announced, row.ID) }})
		if err != nil || len(rows) != len(announced) || only == nil && len(rows) != len(ids) {
			t.Fatalf("%s: got %v, %v, and was told of %v", label, rows, err, announced)
		}
		for _, row := range rows {
			j.expect(t, label, row)
			counts[row.ID+" "+string(row.Verdict)]++
		}
	}
	for exam, id := range map[string]string{"QuasiLiveness": "quasi_live", "Liveness": "live", "OneSafe": "safe", "StableMarking": "stable"} {
		got, err := Check(t.Context(), m, parsed(t, m, exam+"()", nil), o)
		if err != nil {
			t.Fatal(label, exam, err)
		}
		if id == "quasi_live" && got.Verdict == False && j.space.Complete() {
			// An examination need not list them all.
			got.Transitions = union(j.deadTransitions(j.space), got.Transitions)
		}
		j.expect(t, label+", "+exam, Row{id, got})
	}
}

func TestAnalysisAgreesWithReference(t *testing.T) {
	counts := map[string]int{}
	for seed := range random.Rounds(120) {
		rng := rand.New(rand.NewPCG(seed, 14))
		net := random.Net(rng, random.NetOptions{Shape: random.Shapes()[rng.IntN(6)], Size: 3 + int(seed%4)})
		markings, _ := reference.Markings(net, 30)
		for range rng.IntN(3) {
			net.Final = append(net.Final, markings[rng.IntN(len(markings))])
		}
		m, err := FromNet(net)
		if err != nil {
			t.Fatal(err)
		}
		expectTraits(t, seed, m, newJudge(net), counts)
	}
	for _, id := range RowIDs() {
		if counts[id+" TRUE"] < 3 || id != "bounded" && counts[id+" FALSE"] < 3 {
			t.Errorf("too few verdicts for %s: %v", id, counts)
		}
	}
}

func TestAnalysisOfColouredNetsAgreesWithReference(t *testing.T) {
	counts := map[string]int{}
	for seed := range random.Rounds(90) {
		net := colouredtest.RandomNet(rand.New(rand.NewPCG(seed, 14)))
		if j := newJudge(colouredtest.MustUnfold(net)); j.space.Complete() {
			expectTraits(t, seed, &Model{coloured: net}, j, counts)
		}
	}
	if counts["quasi_live TRUE"] < 3 || counts["quasi_live FALSE"] < 3 {
		t.Errorf("too few verdicts: %v", counts)
	}
}

func TestAlwaysReachableAgreesWithReference(t *testing.T) {
	counts := map[Verdict]int{}
	for seed := range random.Rounds(200) {
		rng := rand.New(rand.NewPCG(seed, 15))
		net := random.Net(rng, random.NetOptions{Bounded: true})
		j, condition := newJudge(net), randomCondition(rng, net)
		m, err := FromNet(net)
		if err != nil || !j.space.Complete() {
			continue
		}
		f := m.condition(condition)
		f.form = syntax.AlwaysReachable
		got, err := Check(t.Context(), m, f, preset(t, []string{"best", "ori"}[seed%2]))
		holds := func(m petri.Marking) bool { return satisfies(net, condition, m) }
		if counts[got.Verdict]++; err != nil || (got.Verdict == True) != j.space.AlwaysReachable(holds) {
			t.Fatalf("seed %d: got %+v, %v", seed, got, err)
		}
		if got.Verdict == True {
			continue
		}
		// The run ends with the fatal step.
		steps := witness.Indices(net, got.Counterexample.Prefix)
		after, err := reference.Explore(net, steps, 300)
		before, _ := reference.Explore(net, steps[:max(len(steps)-1, 0)], 300)
		if err != nil || after.Reachable(holds) || len(steps) > 0 && !before.Reachable(holds) {
			t.Fatalf("seed %d: got the run %v, %v", seed, got.Counterexample, err)
		}
	}
	if counts[True] < 10 || counts[False] < 10 {
		t.Errorf("too few verdicts: %v", counts)
	}
}

func analysed(ctx context.Context, t *testing.T, text string, how AnalyseOptions) (map[string]string, error) {
	t.Helper()
	m, err := LoadText(t.Context(), "n", strings.ReplaceAll(text, ";", "\n"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := Analyse(ctx, m, DefaultOptions(), how)
	words := map[string]string{}
	for _, row := range rows {
		words[row.ID] = fmt.Sprintf("%s: %s%s", row.Verdict, row.Evidence, row.Limit)
	}
	return words, err
}

func TestSoundnessSaysWhyNot(t *testing.T) {
	for text, want := range map[string]string{
		"tr s i -> m; tr redo m -> k; tr back k -> m; tr e m -> o":              "TRUE: a final marking can always be reached",
		"tr a i -> p; tr b i -> q; tr c p q -> o; tr d p -> o; tr e q -> o":     "FALSE: c can never fire",
		"tr a i -> p; tr b p -> o; tr c p -> q; tr d q q2 -> o; tr e i -> q q2": "FALSE: the net is stuck after 2 steps, with tokens in q",
		"tr a i -> p q; tr b p -> o; tr c q -> r; tr d r -> q; tr e r -> o":     "FALSE: the final marking is covered after 2 steps, with tokens left over in q",
		"tr a i -> p q; tr b p -> o; tr c q -> o":                               "FALSE: the final marking is covered after 2 steps, with tokens left over in q",
	} {
		if got, err := analysed(t.Context(), t, "pl i (1);"+text, AnalyseOptions{}); err != nil || !strings.HasPrefix(got["sound"], want) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestTheReasonOfATheoremIsNotGivenForAnotherFault(t *testing.T) {
	m, _ := inline(t, "pl p (1); pl fuel (1); tr t p fuel -> q; tr u q -> p", "p")
	// In an analysis of so small a net, the search of the graph would come before the theorem.
	o := preset(t, "enpac+theorem")
	completes := m.completes([]petri.Marking{m.net.InitialMarking()}, o.config())
	answer, err := completes.solve(budget.Unlimited(), o.config())
	got := completes.report(m.result(answer, Effort{}, o))
	if err != nil || answer.Reason.Text == "" || got.Evidence != "the net is stuck after 2 steps, with tokens in p" || !slices.Equal(got.Places, []string{"p"}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAnalyseRefusesRowsThatItDoesNotHave(t *testing.T) {
	for id, want := range map[string]string{"alive": `no row "alive"`, "sound": "no workflow net", "proper": "no row"} {
		if _, err := analysed(t.Context(), t, "pl p (1); tr t p -> p", AnalyseOptions{Only: []string{id}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", id, err)
		}
	}
}

func TestAnUnboundedNetIsAnalysedWithoutATimeout(t *testing.T) {
	got, err := analysed(t.Context(), t, "pl p (1); tr make p -> p buf; tr take buf ->", AnalyseOptions{})
	if err != nil || !strings.HasPrefix(got["bounded"], "FALSE: buf grows") || !strings.HasPrefix(got["live"], "TRUE") {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAnOpenRowSaysWhatWasTried(t *testing.T) {
	m, err := LoadText(t.Context(), "n", "pl p (1)\ntr up p n?-4000000000000000000 -> p n")
	if err != nil {
		t.Fatal(err)
	}
	o := preset(t, "enpac")
	o.Memory = 2 << 20
	rows, err := Analyse(t.Context(), m, o, AnalyseOptions{Only: []string{"live"}})
	if err != nil || rows[0].Limit != LimitMemory || len(rows[0].attempts) == 0 {
		t.Errorf("got %+v, %v", rows, err)
	}
}

func TestAHardRowHoldsUpNoOther(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	// No search comes as far as the marking that enables late.
	const net = "pl p (1); tr up p -> p n; tr twice n*2 m -> n*2 m*2; pl m (1); tr late n?-2000000000000 m*1000000000000000 -> m"
	decided := 0
	got, err := analysed(ctx, t, net, AnalyseOptions{Only: []string{"safe", "deadlock_free", "live"}, Decided: func(Row) {
		if decided++; decided == 2 {
			cancel()
		}
	}})
	if err != nil || !strings.HasPrefix(got["safe"], "FALSE") || !strings.HasPrefix(got["deadlock_free"], "TRUE") || got["live"] != "UNKNOWN: cancelled" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestTheoremsGiveTheirReasons(t *testing.T) {
	for text, want := range map[string]string{
		"pl a (1000000000); tr t a -> b c; tr u b c -> a": "TRUE: from every reachable marking, every transition can fire again, " +
			"as the net is a marked graph, and each of its circuits has a token",
		// No run gets to the end of so many tokens.
		"pl a (1000000000000); pl p (1); tr t a*2 -> b; tr u b -> a; tr v p -> p": "FALSE: t can never fire after some run, " +
			"as a weighted sum of the tokens in a and b falls with some firings, and rises with none",
	} {
		if got, err := analysed(t.Context(), t, text, AnalyseOptions{Only: []string{"live"}}); err != nil || got["live"] != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}
