package session

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"enpac/engine"
	"enpac/internal/contest"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// isExam reports whether name is an examination of the contest, or a formula file of the net
// without its extension. A place or a formula of that name goes before all but the LTL examinations.
func (s *state) isExam(n *loadedNet, name string, indexed bool) bool {
	hasFile := slices.ContainsFunc(namesOfExams(n), func(exam string) bool { return strings.EqualFold(exam, name) })
	known := contest.Find(name)
	return known.Default || (hasFile || known.HasFormulas()) && (indexed || !n.hasPlace(name) && s.named(n)[name] == nil)
}

// whatAndOptions reads the settings at either end of a command's arguments, and returns what is left.
func (c *call) whatAndOptions(n *loadedNet) (script.Span, engine.Options, error) {
	options := c.options
	what, overrides, err := c.cutOptions(n)
	if err == nil {
		err = c.checkKeys(overrides)
	}
	if err == nil {
		err = c.applyWithFairness(n, overrides, &options)
	}
	return what, options, err
}

// oneFormula reads the line of a command that takes a single formula of the current net, and then settings.
func (c *call) oneFormula() (n *loadedNet, formula engine.Property, options engine.Options, err error) {
	if n, err = c.net(); err != nil {
		return nil, formula, options, err
	}
	what, options, err := c.whatAndOptions(n)
	if err != nil {
		return nil, formula, options, err
	}
	selected, err := c.selectFormulas(n, what)
	switch {
	case err != nil:
		return nil, formula, options, c.blameKey(n, what, err)
	case len(selected) > 1:
		return nil, formula, options, c.args.Errorf("%s takes one formula, and these are %s: name one, such as %s",
			c.command.name, render.Number(len(selected)), render.FormulaName(selected[0]))
	}
	return n, selected[0], options, at(c.args, selected[0].Err)
}

// cutOptions takes the command's key=value options off the arguments. Other text of that
// shape, such as p=1, is a comparison and stays in the formula.
func (c *call) cutOptions(n *loadedNet) (what script.Span, options []script.Option, err error) {
	what, options = c.args, c.loose
	for {
		fields := c.cell.Fields(what)
		if len(fields) == 0 {
			return what, options, nil
		}
		field := fields[len(fields)-1]
		rest := script.Span{Start: what.Start, End: field.Start}
		if !c.isOption(n, field, what) {
			field = fields[0]
			rest = script.Span{Start: field.End, End: what.End}
			if key, _, _ := c.cell.CutKey(field); n.hasPlace(key.Value) || !c.isOption(n, field, what) {
				return what, options, nil
			}
		}
		_, found, err := c.cell.Arguments(field)
		if err != nil {
			return what, nil, err
		}
		what, options = c.cell.Trim(rest), append(found, options...)
	}
}

// isOption reports whether a field of what is key=value with one of the command's keys.
// If a place has the key's name, it is an option only where it cannot be part of the formula.
func (c *call) isOption(n *loadedNet, field, what script.Span) bool {
	key, _, ok := c.cell.CutKey(field)
	if _, known := findKey(c.keysOf(c.command), key.Value); !ok || !known {
		return false
	}
	if !n.hasPlace(key.Value) {
		return true
	}
	_, err := c.parse(n, what)
	return err != nil
}

// blameKey returns a better error than err if what is a good selection followed by a mistyped key.
func (c *call) blameKey(n *loadedNet, what script.Span, err error) error {
	fields := c.cell.Fields(what)
	for i := len(fields) - 1; i > 0; i-- {
		key, _, ok := c.cell.CutKey(fields[i])
		if !ok || n.hasPlace(key.Value) {
			break
		}
		if _, headErr := c.selectFormulas(n, what.To(fields[i-1])); headErr == nil {
			if keyErr := c.checkKeys([]script.Option{{Key: key, Value: script.Word{Span: fields[i]}}}); keyErr != nil {
				return keyErr
			}
		}
	}
	return err
}

// selectFormulas returns at least one formula: all, those of an examination, those with an id, or a typed one, which has no ID.
func (c *call) selectFormulas(n *loadedNet, what script.Span) ([]engine.Property, error) {
	text, err := c.cell.Text(what)
	if err != nil {
		return nil, err
	}
	name := strings.TrimSpace(text.Value)
	if strings.EqualFold(name, "all") {
		if all := c.allFormulas(n); len(all) > 0 {
			return all, nil
		}
		return nil, what.Errorf("%s has no formulas: formulas FILE reads some, and let NAME = FORMULA names one", n.name)
	}
	if exam, index, indexed := strings.Cut(name, "["); c.isExam(n, strings.TrimSpace(exam), indexed) {
		selected, err := c.selectExam(n, strings.TrimSpace(exam), index, indexed)
		return selected, at(what, err)
	}
	// Both examinations of a contest instance use the same ids.
	withID := slices.DeleteFunc(c.ownFormulas(n), func(p engine.Property) bool {
		return p.ID != name && `"`+p.ID+`"` != name
	})
	if len(withID) > 0 && !n.hasPlace(withID[0].ID) {
		return withID, nil
	}
	formula, err := c.parse(n, what)
	named := slices.IndexFunc(c.letsOn(n), func(d definition) bool { return d.name == name })
	if err != nil && named >= 0 {
		// The name of a bound is no formula, but stands for the question.
		if adopted, unfit := n.model.Adopt(c.ctx, c.letsOn(n)[named].formula); unfit == nil {
			formula, err = adopted, nil
		}
	}
	if err != nil {
		if near := nearest(name, namesOfExams(n)); near != "" {
			return nil, what.Errorf("there are no formulas called %q; did you mean %s?", name, near)
		}
		return nil, err
	}
	if named >= 0 {
		return []engine.Property{{ID: name, Formula: formula}}, nil
	}
	return []engine.Property{{Formula: formula}}, nil
}

func namesOfExams(n *loadedNet) []string {
	var names []string
	for _, p := range n.properties() {
		if p.Exam != "" && !slices.Contains(names, p.Exam) {
			names = append(names, p.Exam)
		}
	}
	return names
}

// examination returns those of the net's properties that belong to it.
func (n *loadedNet) examination(name string) []engine.Property {
	return slices.DeleteFunc(n.properties(), func(p engine.Property) bool { return !strings.EqualFold(p.Exam, name) })
}

func (c *call) selectExam(n *loadedNet, exam, index string, indexed bool) ([]engine.Property, error) {
	list := n.examination(exam)
	if len(list) == 0 && !contest.Find(exam).Default {
		var err error
		list, err = working(c, "Reading the formulas of "+exam, func() ([]engine.Property, error) { return n.model.Exam(c.ctx, exam) })
		if err != nil {
			return nil, err
		}
	}
	if len(list) == 0 {
		return nil, fmt.Errorf("%s has no %s formulas: they come with a contest folder or archive, or from formulas FILE", n.name, exam)
	}
	if !indexed {
		return list, nil
	}
	index, closed := strings.CutSuffix(index, "]")
	number, err := strconv.Atoi(strings.TrimSpace(index))
	i := slices.IndexFunc(list, func(p engine.Property) bool { return p.Index == number })
	if err != nil || !closed || i < 0 {
		return nil, fmt.Errorf("%s has %s: write one index in brackets, from 0 to %d", list[0].Exam, render.Count(len(list), "formula"), len(list)-1)
	}
	return list[i : i+1], nil
}

// allFormulas returns the net's formulas, and the temporal ones that let has named on it.
func (c *call) allFormulas(n *loadedNet) []engine.Property {
	all := c.ownFormulas(n)
	for _, d := range c.letsOn(n) {
		if d.net == n.name && d.formula.Temporal() {
			// The net may have been loaded anew since.
			formula, err := n.model.Parse(c.ctx, d.name, map[string]*engine.Formula{d.name: d.formula})
			all = append(all, engine.Property{ID: d.name, Formula: formula, Err: err})
		}
	}
	return all
}
