package session

import (
	"enpac/engine"
	"enpac/internal/prose"
)

// group is the commands that serve one aim of the user's. A new command is one row in its group.
type group struct {
	aim      string
	commands []command
	// folded keeps the group closed in the overview, since a newcomer does not need it.
	folded bool
}

// commandGroups returns every command, in the order of the help.
// After a change here, run: go test ./kernel/internal/session -run Docs -update
func commandGroups() []group {
	return []group{
		{aim: "Get a net", commands: netCommands()},
		{aim: "Ask about it", commands: checkCommands()},
		{aim: "Follow a run", commands: runCommands()},
		{aim: "Compare presets", commands: experimentCommands()},
		{aim: "Make figures and tables, and save them", commands: append(figureCommands(), saveCommands()...)},
		{aim: "Settings and help", commands: sessionCommands()},
		{aim: "Look inside the method", commands: methodCommands(), folded: true},
	}
}

func commandTable() []command {
	var all []command
	for _, g := range commandGroups() {
		all = append(all, g.commands...)
	}
	return all
}

func netCommands() []command {
	return []command{{
		name: "load", arguments: "SOURCE [as NAME] [net=ID]", run: runLoad, complete: completeSource,
		summary: "makes a net current and shows a summary",
		details: []string{
			"SOURCE is a file, a contest folder or `.tgz` (its LTL formulas come along), `example:NAME(N)` or `mcc:YEAR/INSTANCE`. " +
				"A net with parameters takes values in brackets, as in `lock.net(5)`, or `lock(N=5)` for one that is loaded or written in a cell. " +
				"`help nets` names the file formats, and `help examples` the examples. " +
				"A net that is loaded under a name already in use takes the place of the old one.",
			"For its summary, a coloured net gets five seconds to unfold under the memory limit. One that needs more still loads, and can be checked.",
		},
		keys:    []engine.Setting{{Key: "net", Help: "the id of the net to take from a file that holds several"}},
		example: "load example:philosophers(5) as table",
	}, {
		name: "net", arguments: "NAME", run: runNet, takesBody: true,
		summary: "reads the rest of the cell as a net in Tina's `.net` syntax, and makes it current",
		details: []string{"`pl p (2)` gives a place its tokens, and `tr t p*2 -> q` is a transition with its inputs and outputs. " +
			"Commands go in the next cell. `help nets` has the whole syntax."},
		example: "net lamp\npl off (1)\ntr press off -> on\ntr release on -> off",
	}, {
		name: "show net", arguments: "[key=value ...]", run: runShowNet,
		summary: "draws the current net, with the tokens and the enabled transitions of the token game",
		details: []string{"A net of more than 160 nodes or 400 arcs, or with the file's positions 400 and 1,200, shows a summary, and `around=` a part."},
		keys: []engine.Setting{
			{Key: "around", Help: "a place or transition, to draw only the nodes near it, at most 60"},
			{Key: "depth", Value: "2", Help: "how many arcs from that node to go", Choices: []string{"1", "2", "3", "4"}},
			{Key: "layout", Value: "auto", Choices: layouts, Help: "`auto` fits the file's positions to the page, `file` keeps them as they are, and `layered` ignores them"},
			{Key: "unfold", Value: "off", Help: "draw a coloured net unfolded", Choices: []string{"on", "off"}},
		},
		example: "load example:mutex\nshow net\nshow net around=crit0 depth=1\nsave crit0.pdf",
	}, {
		name: "show source", run: runShowSource,
		summary: "prints the text of an example, or of another net with parameters",
		details: []string{"Paste the text into a cell to change it. `help parameters` explains its syntax."},
		example: "load example:philosophers\nshow source",
	}, {
		name: "mark", arguments: "PLACE=TOKENS, ...", run: runMark,
		summary: "changes the initial marking of the current net",
		details: []string{"The other places keep their tokens. The name of a family, such as `idle` for `idle[i]`, sets each of its places. " +
			"The token game starts afresh, and loading the net again gives its own marking back."},
		example: "load example:mutex\nmark free=2\ncheck exclusion",
	}, {
		name: "use", arguments: "NAME", run: runUse, complete: completeNetName,
		summary: "makes a loaded net current again",
		example: "load example:badmutex as before\nload example:mutex as after\nuse before",
	}}
}

func checkCommands() []command {
	return []command{{
		name: "check", arguments: "WHAT [key=value ...]", run: runCheck, complete: completeSelection, takesSettings: true,
		keys:    []engine.Setting{fairKey},
		summary: "checks whether every run of the current net satisfies a formula",
		details: []string{
			"WHAT is a formula, a formula's name, `LTLCardinality`, `LTLFireability[3]` (from 0) or `all`: " +
				"the net's formulas, and the temporal ones that `let` has named on it. Any setting is a key, for this command alone.",
			"The verdict is TRUE, FALSE or UNKNOWN. A single FALSE shows its counterexample, and an UNKNOWN says what to try next. " +
				"Several formulas give a table, which fills in as their verdicts arrive.",
			"A formula without a temporal operator speaks of the initial marking only: `G` before it means every reachable marking. " +
				"`help syntax` lists the operators, and `help patterns` the usual properties.",
			"`EF p` asks whether a marking that satisfies `p` can be reached, and a TRUE shows the way there. " +
				"`AG EF p` asks whether one can be reached from every reachable marking, and a FALSE shows a run after which none can.",
			"The contest's `ReachabilityCardinality`, `ReachabilityFireability`, `UpperBounds`, `ReachabilityDeadlock`, `QuasiLiveness`, `StableMarking`, `Liveness` and `OneSafe` " +
				"are checked when they are named, and are no part of `all`. WHAT may also be rows of `analyse`, as in `assert bounded live`, unless a place or formula has such a name.",
		},
		example: "load example:philosophers(5)\ncheck G !(eat0 & eat1)\ncheck G F eat0 preset=enpac timeout=10s\ncheck all",
	}, {
		name: "assert", arguments: "WHAT [key=value ...]", run: demanding(engine.True), complete: completeSelection, takesSettings: true,
		keys:    []engine.Setting{fairKey},
		summary: "is `check`, and an error unless every verdict is TRUE",
		example: "load example:mutex\nassert G !(crit0 & crit1)",
	}, {
		name: "refute", arguments: "WHAT [key=value ...]", run: demanding(engine.False), complete: completeSelection, takesSettings: true,
		keys:    []engine.Setting{fairKey},
		summary: "is `check`, and an error unless every verdict is FALSE",
		example: "load example:badmutex\nrefute G !(crit0 & crit1)",
	}, {
		name: "find", arguments: "CONDITION [key=value ...]", run: runFind, complete: completeSelection, takesSettings: true,
		summary: "looks for a shortest run to a marking that satisfies a condition",
		details: []string{
			"The verdict is that of `check EF CONDITION`: TRUE with a witness, which stops at its first such marking, or FALSE if none can be reached. " +
				"Fairness has no bearing on it. Any setting is a key, for this command alone.",
			"The witness is proven to be the shortest if the nearer markings can be listed in a few seconds. `show trace`, `next`, `goto` and `save` work on it.",
		},
		example: "load example:badmutex\nfind crit0 & crit1\nshow trace\nfind deadlock",
	}, {
		name: "max", arguments: "SUM [key=value ...]", run: runMax, complete: completeSelection, takesSettings: true,
		summary: "finds the greatest value of a sum of places, with a run to it",
		details: []string{"It is `check bound(SUM)`. A sum that has no bound gives `inf`, with a run whose cycle raises it for ever. " +
			"Any setting is a key, for this command alone."},
		example: "load example:badmutex\nmax crit0 + crit1\ngoto end",
	}, analyseCommand(), whyCommand(), fairCommand(), {
		name: "states", arguments: "[key=value ...]", run: runStates, takesSettings: true,
		summary: "counts the markings, edges, dead markings and token bounds of the current net",
		details: []string{"An unbounded net gives `inf`, with the places that grow and a run that shows it. Any setting is a key, for this command alone."},
		example: "load example:kanban(2)\nstates",
	}, {
		name: "formulas", arguments: "FILE", run: runFormulas, complete: completeFile,
		summary: "adds the formulas in a file to the current net",
		details: []string{"The file is contest XML or text, a LoLA task, or typed formulas that each start a line. Its formulas take the place of earlier ones with the same names. " +
			"A formula with a fault gets its own error, and the others load."},
		example: "load example:mutex\nformulas mutex.ltl",
	}, {
		name: "let", arguments: "NAME = FORMULA", run: runLet, complete: completeLet,
		summary: "names a formula or a proposition",
		details: []string{"The name can stand in later formulas, on any net that has the places and transitions."},
		example: "load example:mutex\nlet both = crit0 & crit1\ncheck G !both",
	}, {
		name: "show formulas", run: runShowFormulas,
		summary: "lists the formulas of the current net, and those that `let` has named",
		example: "load example:peterson\nshow formulas",
	}}
}

func saveCommands() []command {
	return []command{{
		name: "save", arguments: "[KIND] FILE", run: runSave, complete: completeSave,
		summary: "writes the last figure, picture, trace, table, experiment or net, in the format that the extension names",
		details: []string{
			"A figure is `.pdf`, `.svg`, `.png`, `.eps` or `.tikz`; a table `.tex`, `.csv`, `.md`, `.html` or `.txt`; an experiment `.csv` or `.jsonl`; " +
				"a net " + prose.List(namesOf(netFormats(), func(name string) string { return "`." + name + "`" }), "or") + ", unfolded if it is coloured, and as `.lola` with its fairness assumptions. " +
				"`save figure f.tex` writes a figure as TikZ too, and `save figure f.csv` its points.",
			"A picture from `show` is `.svg`, `.png`, `.pdf`, `.html` or `.txt`. That of a net, a graph or an automaton is also `.dot`, for Graphviz, " +
				"and that of an automaton `.hoa`, for Spot. A trace is `.txt`, `.csv` or `.json` with every step, " +
				"`.html` with up to 2,000, or its timeline as a picture.",
			"Of those that have the format, the newest is written, and `save` says if it passes over something newer. " +
				"KIND picks another, as in `save experiment runs.csv`. " +
				"Missing folders are made, and the file is replaced whole or not at all.",
		},
		example: "load example:mutex\nsave nets/mutex.pnml",
	}}
}

func sessionCommands() []command {
	return []command{{
		name: "set", arguments: "[KEY [VALUE]]", run: runSet, complete: completeSetting, takesSettings: true,
		summary: "changes a setting, or lists the settings",
		details: []string{"`set key=value ...` changes several at once. `set all` lists the switches of the single techniques too."},
		example: "set preset enpac\nset dyn=off timeout=1m\nset",
	}, {
		name: "show environment", run: runShowEnvironment,
		summary: "shows what a reader needs to repeat the notebook: version, machine, settings, parameters and the nets' hashes",
		example: "show environment",
	}, {
		name: "help", arguments: "[COMMAND]", run: runHelp, complete: completeTopic,
		summary: "lists the commands, or explains one with an example",
		details: []string{"It also explains a setting, an operator, or one of the topics `syntax`, `patterns`, `nets`, `presets` and `examples`. " +
			"`?check`, `check?` and `check --help` mean `help check`."},
		example: "help plot scatter",
	}}
}
