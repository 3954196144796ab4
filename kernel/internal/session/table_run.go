package session

import "enpac/engine"

func runCommands() []command {
	return []command{{
		name: "show trace", arguments: "[NAME] [key=value ...]", run: runShowTrace, complete: completeRuns,
		summary: "draws the last counterexample or witness as a timeline of the formula's propositions",
		details: []string{
			"After a check of several formulas, or after `analyse`, this is the run of the first formula or row that has one. " +
				"NAME picks another, and makes its run the last one. " +
				"A table of what each firing changes stands below it, unless `check` has already shown that.",
			"A run that violates the formula whatever follows is shown up to that step. The token game can play what follows.",
			"Of a run of more than 60 steps it shows the start, the violation, the start of the cycle and the end.",
		},
		keys:    []engine.Setting{{Key: "from", Help: "the first of 60 steps to show, with their table"}},
		example: "load example:badmutex\ncheck exclusion\nshow trace\nsave run.csv",
	}, {
		name: "next", arguments: "[STEPS]", run: runNext,
		summary: "fires the next step of the last counterexample or witness in the token game, or the next STEPS",
		details: []string{"It shows which of the formula's propositions hold there. A new run is followed from its start, " +
			"and after the last step of a cycle, it goes round again."},
		example: "load example:badmutex\ncheck exclusion\nnext\nnext 3\nshow net",
	}, {
		name: "goto", arguments: "STEP", run: runGoto, complete: completeStep,
		summary: "puts the token game at a step of the last counterexample or witness",
		details: []string{"STEP is a number, `start`, `end`, `cycle` for the start of the cycle, or `violation` for the step after which the formula fails whatever follows."},
		example: "load example:badmutex\ncheck exclusion\ngoto violation\nback 2",
	}, {
		name: "fire", arguments: "TRANSITION ...", run: runFire, complete: completeFire,
		summary: "fires transitions in the token game, one after the other",
		details: []string{"Each net has a game of its own, which starts at the initial marking and has no bearing on checks. " +
			"A coloured transition fires in its first enabled binding, unless one is named, as in `take[x=1]`."},
		example: "load example:mutex\nfire request0 enter0\nshow net",
	}, {
		name: "back", arguments: "[STEPS]", run: runBack,
		summary: "undoes the last firing, or the last STEPS firings",
		example: "load example:mutex\nfire request0 enter0\nback",
	}, {
		name: "reset", run: runReset,
		summary: "returns the token game to the initial marking",
		example: "load example:mutex\nfire request0\nreset",
	}, {
		name: "show marking", run: runShowMarking,
		summary: "lists the tokens and the enabled transitions of the token game",
		example: "load example:mutex\nshow marking",
	}, {
		name: "show graph", arguments: "[key=value ...]", run: runShowGraph,
		summary: "draws the reachability graph, with the last counterexample marked",
		details: []string{"Of a larger graph it draws the counterexample and the markings nearest to the initial one."},
		keys:    []engine.Setting{{Key: "markings", Value: "40", Help: "the most markings to draw, up to 200", Choices: []string{"20", "40", "100", "200"}}},
		example: "load example:mutex(2)\ncheck no_starvation\nshow graph",
	}}
}
