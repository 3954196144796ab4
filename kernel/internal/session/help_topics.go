package session

import (
	"slices"

	"enpac/engine"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// helpTopic is a page of help that belongs to no command.
type helpTopic struct {
	// names are the topic's own, and then other words under which people look for it.
	names   []string
	summary string
	text    func() render.Block
}

var helpTopics = []helpTopic{
	{[]string{"patterns", "properties", "property", "safety", "liveness", "reachability"},
		"how to write the usual properties", patternsHelp},
	{[]string{"syntax", "formula", "ltl", "ctl", "operators"}, "the operators of formulas", syntaxHelp},
	{[]string{"nets", "pl", "tr", "pnml", "formats", "arcs"}, "how to type a net, and which files load", netsHelp},
	{[]string{"parameters", "param", "for", "forall", "exists", "loops"}, "how to write one net for any size", parametersHelp},
	{[]string{"presets", "ori", "enpac", "best", "baseline"}, "the ways to search that `compare` sets side by side", presetsHelp},
	{[]string{"examples", "example"}, "the built-in nets", examplesHelp},
}

func topicNames() []string {
	return namesOf(helpTopics, func(t helpTopic) string { return t.names[0] })
}

// findTopic returns the topic that has the name, or nil.
func findTopic(name script.Word) *helpTopic {
	for i := range helpTopics {
		if slices.ContainsFunc(helpTopics[i].names, name.Is) {
			return &helpTopics[i]
		}
	}
	return nil
}

// pairs lays out code beside its meaning.
func pairs(list [][2]string) render.Block {
	var rows [][]render.Inline
	for _, pair := range list {
		rows = append(rows, []render.Inline{render.Code(pair[0]), render.Prose(pair[1])})
	}
	return render.Table(make([]render.Column, 2), rows)
}

// patterns are about the places p and q and the transition t. A test runs each.
var patterns = [][2]string{
	{"check G !deadlock", "the net never gets stuck"},
	{"check G !(p & q)", "p and q never have a token at the same time"},
	{"check G (p <= 3)", "p never has more than three tokens"},
	{"find p", "p can get a token: the witness is the shortest way there"},
	{"check AG EF p", "whatever has happened, p can still get a token"},
	{"refute G !fireable(t)", "t can become enabled"},
	{"check F p", "every run marks p sooner or later"},
	{"check G (p -> F q)", "whenever p has a token, q gets one then or later"},
	{"check G F p", "every run marks p again and again"},
	{"check !q W p", "q has no token before p has had one"},
	{"check G (deadlock -> p)", "a run can only stop with a token in p, such as a workflow's end place"},
	{"check G (p -> deadlock)", "once p has a token, nothing more can fire"},
	{"check G (p -> F fires(t))", "whenever p has a token, t fires then or later"},
	{`check F p fair="weak t"`, "every run marks p, unless it leaves t enabled for ever and never fires it"},
}

func patternsHelp() render.Block {
	return render.Stack(
		render.Line(render.Prose("Put the places of your net for `p` and `q`, and a transition for `t`. Quote a name that has spaces.")),
		pairs(patterns),
		render.Line(render.Prose("`analyse` says whether the net is bounded, safe, free of deadlocks, live and reversible, and whether a workflow net is sound.")),
		render.Line(render.Prose("A formula must hold on every run, also on one that goes round a loop for ever and neglects the rest of the net. "+
			"`help fair` says how to leave such runs out.")))
}

// netLines are one net, which a test loads.
var netLines = [][2]string{
	{"net shop", "begins the cell, and names the net"},
	{"pl stock (3)", "a place with three tokens; a place without tokens needs no line"},
	{"tr sell stock -> sold", "a transition, with its input places before the arrow and its output places after it"},
	{"tr pack sold*2 -> box", "an arc of weight 2"},
	{"tr look stock?1 ->", "a read arc: it needs a token, and leaves it there"},
	{"tr order stock?-1 -> stock*3", "an inhibitor arc: `stock` must have fewer than 1 token"},
	{"tr {ship out} box ->", "a name with spaces stands in braces here, and in double quotes in a formula"},
	{"final stock*2 sold", "a final marking, which a formula calls `final`"},
	{"silent look", "transitions that stand for no activity, and are drawn filled"},
}

func netsHelp() render.Block {
	return render.Stack(
		render.Line(render.Plain("A net takes a cell of its own, with one line for each transition and each place that has tokens.")),
		pairs(netLines),
		render.Line(render.Prose("`load FILE` reads PNML, plain or coloured, as the contest, ProM, WoPeD, PIPE and TAPAAL write it, "+
			"and Tina's `.net` and LoLA's files. A path is relative to the notebook, and Tab completes it.")))
}

// parameterLines are one net, which a test loads.
var parameterLines = [][2]string{
	{"net ring", "begins the cell"},
	{"param N = 3", "a parameter with its default value"},
	{"for i in 0..N-1", "repeats the lines up to its `end`"},
	{"  tr pass[i] at[i] -> at[(i+1)%N]", "an index is an expression with `+ - * / %` and comparisons"},
	{"  if i == 0", "keeps the lines up to its `else` or `end` if the condition holds"},
	{"    pl at[i] (N-1)", "a marking may be computed, and so may a weight, as in `p*(N-1)`"},
	{"  end", "ends the `if`"},
	{"end", "ends the `for`"},
	{"formula kept = G (at = N-1)", "a formula that comes with the net; `at` is the sum of all `at[i]`"},
}

func parametersHelp() render.Block {
	return render.Stack(
		pairs(parameterLines),
		render.Line(render.Prose("`load ring(5)` makes one instance, and `compare nets=ring(2..12)` one for each value, for `plot scaling`. "+
			"A formula can range over the indices, as in `forall i in 0..N-1: G F at[i]`, or with `exists`.")),
		render.Line(render.Prose("`show source` prints the text of an example. There `eat<i>` gives the names `eat0`, `eat1` and so on.")))
}

func presetsHelp() render.Block {
	return render.Stack(
		render.Line(render.Prose("A preset chooses the techniques of a search. All give the same verdicts, at different costs.")),
		pairs([][2]string{
			{"best", "every technique that enpac has: the default"},
			{"ori", "the baseline of the EnPAC paper, without its three optimisations"},
			{"dyn", "the baseline, but it finds enabled transitions on demand"},
			{"drw", "the baseline, but it reads and writes packed markings directly"},
			{"hba", "the baseline, but it tries Büchi states near acceptance first"},
			{"enpac", "all three optimisations"},
			{"dyn+drw, best-hba", "`+` joins presets and switches, and `-` takes them away"},
		}),
		render.Line(render.Plain("From a comparison to a figure for a paper:")), render.Pre(firstExperiment))
}

const firstExperiment = "compare nets=example:philosophers(6),example:kanban(2) presets=ori,enpac timeout=10s\n" +
	"plot scatter time size=column\nsave time.pdf\ntable summary\nsave summary.tex"

func examplesHelp() render.Block {
	var rows [][]render.Inline
	for _, e := range engine.Examples() {
		rows = append(rows, []render.Inline{render.Code(exampleSource(e)), render.Plain(e.Description)})
	}
	return render.Stack(render.Table(make([]render.Column, 2), rows),
		render.Line(render.Prose("`load example:mutex(3)` loads one, at the size in the brackets, `show formulas` lists the formulas that come with it, and `show source` prints its text.")))
}

// formulaWord is a keyword of formulas, as completion inserts it.
type formulaWord struct{ text, usage, meaning string }

var formulaWords = []formulaWord{
	{"G", "G f", "f holds from now on; also `[]` and `□`"},
	{"F", "F f", "f holds now or later; also `<>` and `◇`"},
	{"X", "X f", "f holds after the next firing; a dead marking repeats"},
	{"U", "f U g", "g holds now or later, and f until then"},
	{"W", "f W g", "f holds until g does, or for ever"},
	{"R", "f R g", "g holds up to and including the first marking where f does, or for ever"},
	{"not", "not f", "also `!` and `¬`"},
	{"and", "f and g", "also `&`, `&&` and `∧`"},
	{"or", "f or g", "also `|`, `||` and `∨`"},
	{"true", "true", "holds in every marking"},
	{"false", "false", "holds in no marking"},
	{"deadlock", "deadlock", "no transition is enabled"},
	{"final", "final", "the marking is a final one of the net, or one token in the sink of a workflow net"},
	{"fireable(", "fireable(t, ...)", "one of the transitions is enabled"},
	{"fires(", "fires(t, ...)", "the step that leaves this marking is one of the transitions; false in a dead marking"},
	{"tokens(", "tokens(p, ...)", "the number of tokens in the places together"},
	{"forall", "forall i in A..B: f", "f holds for each value from A to B"},
	{"exists", "exists i in A..B: f", "f holds for some value from A to B"},
}

func wordTable(words ...formulaWord) render.Block {
	var list [][2]string
	for _, w := range words {
		list = append(list, [2]string{w.usage, w.meaning})
	}
	return pairs(list)
}

func syntaxHelp() render.Block {
	return render.Stack(
		render.Line(render.Plain("A formula holds when every run from the initial marking satisfies it.")),
		wordTable(append([]formulaWord{
			{usage: "p", meaning: "the place p has a token"},
			{usage: "p + 2*q <= 3", meaning: "compares sums of places and integers, with `<` `<=` `=` `!=` `>=` `>`"},
			{usage: "f -> g, f <-> g", meaning: "implication and equivalence"},
			{usage: "X[3] f, F[2..5] f, G[2..5] f", meaning: "f holds after that many steps; after some, or each, number of steps in the range"},
		}, formulaWords...)...),
		render.Line(render.Prose("Tightest first: comparisons, unary operators, `U R W`, `&`, `|`, `->`, `<->`. "+
			"Quote a name that has spaces or is a keyword. `help patterns` has the usual properties.")))
}
