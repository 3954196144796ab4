package session

import (
	"maps"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/contest"
	"enpac/kernel/internal/render"
)

// completeSelection completes the WHAT of check.
func completeSelection(c *completer) {
	if len(c.before) == 0 {
		// The name of a contest formula is not one word of a formula.
		if c.offerSelections(); len(c.offers) > 0 && strings.ContainsAny(c.typed, "[-") {
			return
		}
	}
	completeFormula(c)
}

func completeLet(c *completer) {
	if strings.Contains(c.args, "=") {
		completeFormula(c)
	}
}

func (c *completer) offerSelections() {
	c.offer("all", func() render.Block {
		return render.Line(render.Prose("`all` is the formulas of the net, and the temporal ones that `let` has named on it."))
	})
	n := c.current()
	if n == nil {
		return
	}
	for _, exam := range namesOfExams(n) {
		c.offer(exam, func() render.Block { return render.Formulas(n.examination(exam)) })
	}
	for _, exam := range contest.WithFormulas() {
		if c.typed != "" && !contest.Find(exam).Default && len(n.examination(exam)) == 0 {
			c.offer(exam, func() render.Block { return render.Line(render.Plain("An examination of the Model Checking Contest.")) })
		}
	}
	if c.typed != "" {
		c.offerWords(n.model.RowIDs()...)
	}
	for _, p := range c.ownFormulas(n) {
		help := func() render.Block { return render.Formulas([]engine.Property{p}) }
		if name := render.FormulaName(p); name == p.ID || strings.Contains(c.typed, "[") {
			c.offer(name, help)
		} else if c.typed != "" {
			c.offer(p.ID, help)
		}
	}
	c.offerLets(n)
}

func (c *completer) offerLets(n *loadedNet) {
	for _, d := range c.letsOn(n) {
		c.offer(d.name, func() render.Block { return render.Formulas([]engine.Property{{ID: d.name, Formula: d.formula}}) })
	}
}

// completeFormula offers transitions inside fireable( and fires(, places inside tokens(, and elsewhere
// places, named formulas and keywords.
func completeFormula(c *completer) {
	if inQuotes(c.typed) {
		c.typed = c.typed[strings.LastIndexByte(c.typed, '"'):]
	} else {
		c.typed = c.typed[len(strings.TrimRightFunc(c.typed, isNameRune)):]
	}
	function := enclosingFunction(strings.TrimSuffix(c.args, c.typed))
	n := c.current()
	switch {
	case n == nil:
	case function == "fireable" || function == "fires":
		c.offerTransitions(n.model)
	case function == "tokens" || function == "count":
		c.offerPlaces(n.model)
	case inQuotes(c.typed):
		// The contest writes fireable("t") as ("t")?.
		c.offerPlaces(n.model)
		c.offerTransitions(n.model)
	default:
		c.offerLets(n)
		for _, p := range c.ownFormulas(n) {
			if engine.CheckFormulaName(p.ID) == nil {
				c.offer(p.ID, func() render.Block { return render.Formulas([]engine.Property{p}) })
			}
		}
		c.offerPlaces(n.model)
	}
	if !slices.Contains([]string{"fireable", "fires", "tokens", "count"}, function) && !inQuotes(c.typed) {
		for _, w := range formulaWords {
			if strings.HasPrefix(w.text, c.typed) {
				c.offer(w.text, func() render.Block { return render.Line(render.Strong(w.usage+":"), render.Prose(w.meaning)) })
			}
		}
	}
}

// enclosingFunction returns the word before the bracket that is open at the end of text.
func enclosingFunction(text string) string {
	open, quoted := -1, false
	for i, r := range text {
		switch {
		case r == '"':
			quoted = !quoted
		case !quoted && r == '(':
			open = i
		case !quoted && r == ')':
			open = -1
		}
	}
	if open < 0 {
		return ""
	}
	before := strings.TrimSpace(text[:open])
	return before[len(strings.TrimRightFunc(before, isNameRune)):]
}

func (c *completer) offerPlaces(model *engine.Model) {
	net := model.Nodes()
	places, _ := engine.Inspect(model, nil, c.options).Families()
	c.offerFamilies(places, "place", "the tokens in the")
	for p := range net.Places {
		c.offerNode(net.Places[p].ID, net.Places[p].Name, func() render.Block { return render.Place(net, p) })
	}
}

func (c *completer) offerTransitions(model *engine.Model) {
	net := model.Nodes()
	_, transitions := engine.Inspect(model, nil, c.options).Families()
	c.offerFamilies(transitions, "transition", "any of the")
	for t := range net.Transitions {
		c.offerNode(net.Transitions[t].ID, net.Transitions[t].Name, func() render.Block { return render.Transition(net, t) })
	}
}

// offerFamilies offers crit for the nodes crit[i]. The name stands for the sum of such places, or any such transition.
func (c *completer) offerFamilies(families map[string][]int, noun, meaning string) {
	for _, name := range slices.Sorted(maps.Keys(families)) {
		c.offerNode(name, "", func() render.Block {
			return render.Line(render.Strong(name+":"), render.Plain(meaning+" "+render.Count(len(families[name]), noun)+" of this family"))
		})
	}
}

func (c *completer) offerNode(id, name string, help func() render.Block) {
	for _, spelling := range []string{name, id} {
		if spelling == "" || !c.matches(spelling) {
			continue
		}
		if spelling = engine.QuoteName(spelling); inQuotes(c.typed) && !strings.HasPrefix(spelling, `"`) {
			spelling = `"` + spelling + `"`
		}
		c.add(spelling, help)
	}
}
