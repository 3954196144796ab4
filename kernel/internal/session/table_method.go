package session

func methodCommands() []command {
	const settingsAreKeys = "Any setting is a key, for this command alone."
	return []command{{
		name: "show formula", arguments: "WHAT [key=value ...]", run: showingFormula(drawFormula), complete: completeSelection, takesSettings: true,
		summary: "typesets one formula, as written and after each simplification",
		details: []string{"A simplification whose switch is off is left out. " + settingsAreKeys},
		example: "load example:mutex\nshow formula G (wait0 -> F (crit0 & !crit1))",
	}, {
		name: "show buchi", arguments: "WHAT [key=value ...]", run: showingFormula(drawAutomaton), complete: completeSelection, takesSettings: true,
		summary: "draws the Büchi automaton of one formula's negation, with D and T on each state and the order that HBA takes",
		details: []string{"This is the automaton that the paper's presets search, with its labels on its states; `best` goes on to shrink it. " +
			"One of more than 40 states or 160 edges is only listed. " + settingsAreKeys},
		example: "load example:mutex\nshow buchi G (wait0 -> F crit0)\nshow buchi no_starvation hba=off",
	}, {
		name: "show encoding", arguments: "[key=value ...]", run: showingNet(drawEncoding), takesSettings: true,
		summary: "draws the words of a packed marking, and lists their fields with the DRW masks",
		details: []string{"This is the layout with which a search of the whole net starts. " + settingsAreKeys},
		example: "load example:peterson\nshow encoding\nshow encoding encoding=invariant",
	}, {
		name: "show invariants", arguments: "[key=value ...]", run: showingNet(drawInvariants), takesSettings: true,
		summary: "shows the place invariants, the bounds of the places, and the places that others determine",
		details: []string{settingsAreKeys},
		example: "load example:mutex\nshow invariants",
	}}
}
