// The other property tests each take one kind of question, on nets of the usual shapes and under a few presets.
// These put every kind of question to nets with odd corners, under random switches and limits.

package engine

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

func cornerNet(rng *rand.Rand) *petri.Net {
	var net *petri.Net
	switch rng.IntN(6) {
	case 0:
		net = random.Net(rng, random.NetOptions{Shape: random.Shapes()[rng.IntN(6)], Size: 4})
	case 1, 2:
		net = random.OfClass(rng, random.Classes()[rng.IntN(len(random.Classes()))])
	default:
		net = random.Odd(rng)
	}
	counts, bounded := reference.Count(net, 300)
	switch corner := rng.IntN(6); {
	case corner == 0:
		net = random.Beside(net, random.Odd(rng), "other_")
	case corner == 1 && len(net.Places) > 0 && len(net.Transitions) > 0:
		net = random.FalseUnits(rng, net)
	case corner == 2 && len(net.Places) > 0 && bounded && counts.MaxTokensInPlace < 16:
		net = random.Scaled(net, rng.IntN(len(net.Places)), 1<<[]int{8, 31, 53, 58}[rng.IntN(4)]+rng.Int64N(2))
	}
	for range min(rng.IntN(3), len(net.Transitions)) {
		net.Transitions[rng.IntN(len(net.Transitions))].Fairness = []petri.Fairness{petri.WeaklyFair, petri.StronglyFair}[rng.IntN(2)]
	}
	markings, _ := reference.Markings(net, 30)
	markings = append(markings, make(petri.Marking, len(net.Places)))
	for range rng.IntN(5) - 2 {
		net.Final = append(net.Final, markings[rng.IntN(len(markings))])
	}
	return net
}

// trial is one model under one choice of options.
type trial struct {
	*testing.T
	judge
	rng     *rand.Rand
	model   *Model
	options Options
	label   string
	// limited is set if an answer may be Unknown.
	limited bool
	// answers counts the verdicts of all trials.
	answers map[Verdict]int
}

func newTrial(t *testing.T, seed uint64, rng *rand.Rand, m *Model, net *petri.Net, answers map[Verdict]int) *trial {
	judged := *net
	judged.Final, _ = net.FinalMarkings()
	x := &trial{T: t, judge: newJudge(&judged), rng: rng, model: m, options: preset(t, "best"), answers: answers}
	o := &x.options
	o.DYN, o.DRW, o.HBA, o.Seed, o.Threads = rng.IntN(2) == 0, rng.IntN(2) == 0, rng.IntN(2) == 0, seed, 1+rng.IntN(5)/4
	some, others := portfolio.Techniques(rng.Uint64()), portfolio.Techniques(rng.Uint64())
	o.extras &= []portfolio.Techniques{some & others, some, some | others}[rng.IntN(3)]
	switch {
	case !x.space.Complete():
		x.limit()
	case rng.IntN(6) == 0:
		x.limited, o.Memory = true, 1<<(10+rng.IntN(11))
		o.Timeout = time.Duration(1+rng.IntN(5000)) * time.Microsecond
	}
	x.label = fmt.Sprintf("seed %d, %s, %s", seed, net.Name, o.preset())
	return x
}

// limit is for a net on which some questions may stay open. A soak can afford to wait longer.
func (x *trial) limit() {
	x.limited, x.options.Timeout, x.options.Memory = true, time.Duration(min(random.Rounds(4), 40))*time.Millisecond, 8<<20
}

// ballast starts the ids of a part of a net that is live and reversible, and has too many markings to list.
// It changes no answer about the rest, and so leaves those answers to the techniques that list none.
const ballast = "ballast_"

func (x *trial) addBallast() {
	text := []string{"pl a (1000000000)\ntr t a -> b\ntr u b -> a", "tr t -> a\ntr u a ->"}[x.rng.IntN(2)]
	part, err := LoadText(x.Context(), "ballast", text)
	if err != nil {
		x.Fatal(err)
	}
	x.model = &Model{net: random.Beside(x.net, part.net, ballast)}
	x.limit()
}

func withoutBallast(ids []string) []string {
	return slices.DeleteFunc(ids, func(id string) bool { return strings.HasPrefix(id, ballast) })
}

// answered reports whether a result makes a claim that the reference checker can judge.
func (x *trial) answered(question string, got Result, err error) bool {
	x.Helper()
	if err != nil || got.Verdict == Unknown && (got.Limit == "" || !x.limited) {
		x.Fatalf("%s, %s: got %+v, %v", x.label, question, got, err)
	}
	for _, run := range []*Counterexample{got.Counterexample, got.Witness} {
		if run != nil {
			run.Prefix = withoutBallast(run.Prefix)
		}
	}
	x.answers[got.Verdict]++
	return got.Verdict != Unknown && got.AssumedUnits == nil
}

func (x *trial) expectRow(id string, got Result, err error) {
	x.Helper()
	switch {
	case !x.answered(id, got, err):
	case got.Verdict == False && x.limited && x.space.Complete() && x.verdicts()[id]:
		x.Fatalf("%s, %s: got %+v", x.label, id, got)
	case got.Verdict == False && x.limited && got.Counterexample == nil && slices.Contains(got.Techniques, "THEOREM"):
	default:
		// An examination need not list all the nodes at fault, and neither need a row that has met a limit.
		if id == rowQuasiLive && got.Verdict == False && x.space.Complete() {
			got.Transitions = union(x.deadTransitions(x.space), got.Transitions)
		}
		if id == rowSafe && x.limited {
			got.Places = append(got.Places, "")
		}
		x.expect(x.T, x.label, Row{id, got})
	}
}

func (x *trial) analyse(ids ...string) {
	x.Helper()
	rows, err := Analyse(x.Context(), x.model, x.options, AnalyseOptions{Only: ids})
	if err != nil || len(rows) != len(ids) {
		x.Fatalf("%s: got %v, %v", x.label, rows, err)
	}
	for _, row := range rows {
		x.expectRow(row.ID, row.Result, nil)
	}
}

func (x *trial) examine(examination, id string) {
	x.Helper()
	got, err := Check(x.Context(), x.model, parsed(x.T, x.model, examination+"()", nil), x.options)
	x.expectRow(id, got, err)
}

func (x *trial) sum() string {
	text := fmt.Sprint(x.rng.IntN(3))
	for _, p := range x.rng.Perm(len(x.places))[:min(1+x.rng.IntN(3), len(x.places))] {
		text += []string{" + ", " + ", " - ", " + 2*", " - 3*"}[x.rng.IntN(5)] + QuoteName(x.places[p].ID)
	}
	return text
}

func (x *trial) condition(depth int) string {
	switch kind := x.rng.IntN(8); {
	case depth > 0 && kind < 4:
		return "(" + x.condition(depth-1) + []string{" & ", " | !", " -> ", " <-> "}[kind] + x.condition(depth-1) + ")"
	case kind%4 == 0 && len(x.transitions) > 0:
		return "fireable(" + QuoteName(x.transitions[x.rng.IntN(len(x.transitions))].ID) + ")"
	case kind == 1 && len(x.model.Nodes().Transitions) == len(x.transitions):
		return "deadlock"
	}
	return "(" + x.sum() + []string{" <= ", " >= ", " == "}[x.rng.IntN(3)] + fmt.Sprint(x.rng.IntN(4), ")")
}

// after returns the markings from the end of a run on.
func (x *trial) after(run *Counterexample) reference.Space {
	x.Helper()
	space, err := reference.Explore(x.net, witness.Indices(x.net, run.Prefix), 300)
	if err != nil {
		x.Fatalf("%s: %v does not replay: %v", x.label, run, err)
	}
	return space
}

func (x *trial) reach() {
	x.Helper()
	text := x.condition(x.rng.IntN(3))
	f := parsed(x.T, x.model, text, nil)
	holds := func(m petri.Marking) bool { return satisfies(x.net, f.on(x.net), m) }
	got, err := Check(x.Context(), x.model, parsed(x.T, x.model, "EF "+text, nil), x.options)
	if x.answered("EF "+text, got, err) {
		if got.Verdict == False && x.space.Reachable(holds) || got.Verdict == True && !holds(x.after(got.Witness).Start()) {
			x.Fatalf("%s, EF %s: got %+v", x.label, text, got)
		}
	}
	got, err = Check(x.Context(), x.model, parsed(x.T, x.model, "AG EF "+text, nil), x.options)
	if !x.answered("AG EF "+text, got, err) {
		return
	}
	always := x.space.AlwaysReachable(holds)
	if got.Verdict == True && !always || got.Verdict == False && always && x.space.Complete() ||
		got.Counterexample != nil && x.after(got.Counterexample).Reachable(holds) {
		x.Fatalf("%s, AG EF %s: got %+v with the run %v", x.label, text, got, got.Counterexample)
	}
}

func (x *trial) maximise() {
	x.Helper()
	if len(x.places) == 0 {
		return
	}
	text := "bound(" + x.sum() + ")"
	f := parsed(x.T, x.model, text, nil)
	got, err := Check(x.Context(), x.model, f, x.options)
	if !x.answered(text, got, err) {
		return
	}
	if got.Value == Infinite {
		if x.space.Complete() {
			x.Fatalf("%s, %s: got %+v", x.label, text, got)
		}
		return
	}
	greatest, _ := new(big.Int).SetString(got.Value, 10)
	excess := func(m petri.Marking) int {
		sum := big.NewInt(-f.tree.Atom.Bound)
		for _, term := range f.tree.Atom.Terms {
			sum.Add(sum, new(big.Int).Mul(big.NewInt(term.Coefficient), big.NewInt(tokensIn(x.places[term.Place], m))))
		}
		return sum.Cmp(greatest)
	}
	if excess(x.after(got.Witness).Start()) != 0 || x.space.Reachable(func(m petri.Marking) bool { return excess(m) > 0 }) {
		x.Fatalf("%s, %s: got %+v with the run %v", x.label, text, got, got.Witness)
	}
}

func (x *trial) count() {
	x.Helper()
	got, err := States(x.Context(), x.model, x.options)
	want, finished := reference.Count(x.net, 300)
	switch {
	case err != nil, !x.limited && !got.Complete, got.Complete && !finished && got.Markings < want.Markings,
		got.Complete && finished && (got.Markings != want.Markings || got.Edges != want.Edges || got.DeadMarkings != want.DeadMarkings ||
			got.MaxTokensInPlace != want.MaxTokensInPlace || got.MaxTokensInMarking != want.MaxTokensInMarking):
		x.Fatalf("%s: got %+v, %v, want %+v", x.label, got, err, want)
	case got.Unbounded != nil:
		wantGrowing(x.T, x.options.Seed, x.net, got.Unbounded)
	}
}

// check asks about the runs that are fair to the marks on the transitions.
func (x *trial) check() {
	x.Helper()
	if len(x.places) == 0 || len(x.transitions) == 0 {
		return
	}
	var groups []fairness.Group
	for t, transition := range x.net.Transitions {
		if transition.Fairness != "" {
			groups = append(groups, fairness.Group{Strong: transition.Fairness == petri.StronglyFair, Transitions: []int{t}})
		}
	}
	tree := random.Formula(x.rng, x.net, random.FormulaOptions{Firings: x.rng.IntN(4) == 0})
	f := &Formula{model: x.model, tree: tree, names: x.model.loadedNames()}
	got, err := Check(x.Context(), x.model, f, x.options)
	if !x.answered(f.String(), got, err) {
		return
	}
	if c := got.Counterexample; got.Verdict == False {
		run := petri.Run{Prefix: witness.Indices(x.net, c.Prefix), Cycle: witness.Indices(x.net, c.Cycle), End: c.End}
		err = errors.Join(reference.ViolatesInNet(x.net, tree, run), reference.Fair(x.net, groups, run))
	}
	if holds, finished := reference.Holds(x.net, tree, 300, groups...); err != nil || finished && holds != (got.Verdict == True) {
		x.Fatalf("%s, %s: got %+v with the run %v: %v", x.label, f, got, got.Counterexample, err)
	}
}

func (x *trial) askEverything() {
	x.Helper()
	ids := x.model.RowIDs()
	x.analyse(ids...)
	x.analyse(ids[x.rng.IntN(len(ids))])
	x.examine("QuasiLiveness", rowQuasiLive)
	x.examine("Liveness", rowLive)
	x.examine("OneSafe", rowSafe)
	x.examine("StableMarking", "stable")
	x.reach()
	x.maximise()
}

func TestCornersAgreeWithReference(t *testing.T) {
	answers := map[Verdict]int{}
	for seed := range random.Rounds(150) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 18))
			net := cornerNet(rng)
			m, err := FromNet(net)
			if err != nil {
				t.Fatal(err)
			}
			defer func() {
				if t.Failed() {
					t.Logf("%v", *net)
				}
			}()
			x := newTrial(t, seed, rng, m, net, answers)
			x.askEverything()
			x.count()
			x.check()
			if x.space.Complete() {
				x.addBallast()
				x.analyse([]string{rowQuasiLive, rowLive, rowReversible}[rng.IntN(3):]...)
				x.examine("Liveness", rowLive)
				x.reach()
				x.maximise()
			}
		})
	}
	if t.Log(answers); min(answers[True], answers[False]) < 50 {
		t.Errorf("too few verdicts: %v", answers)
	}
}

func TestColouredCornersAgreeWithReference(t *testing.T) {
	answers := map[Verdict]int{}
	for seed := range random.Rounds(40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 19))
			net := colouredtest.RandomNet(rng)
			newTrial(t, seed, rng, &Model{coloured: net}, colouredtest.MustUnfold(net), answers).askEverything()
		})
	}
	if t.Log(answers); min(answers[True], answers[False]) < 50 {
		t.Errorf("too few verdicts: %v", answers)
	}
}
