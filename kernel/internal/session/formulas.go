package session

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/contest"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

func runFormulas(c *call) error {
	args, err := c.arguments(0, "the file")
	if err != nil {
		return err
	}
	n, err := c.net()
	if err != nil {
		return err
	}
	file := args.words[0]
	path, err := c.path(file.Value)
	if err != nil {
		return at(file.Span, err)
	}
	properties, err := n.model.ReadProperties(c.ctx, path)
	if err != nil {
		return at(file.Span, c.withNearFile(file.Value, err))
	}
	changed := *n
	changed.added = replacing(n.added, formulaFile{path, properties}, func(f formulaFile) bool { return f.path == path })
	c.makeCurrent(&changed)
	c.show(render.Line(render.Plain("Read "+render.Count(len(properties), "formula")+" from"), render.Code(file.Value)),
		render.Formulas(properties))
	return nil
}

// properties returns the formulas that came with the net or from files. A file's formulas take
// the place of an earlier file's of the same name, and of formulas of their names, so that a name means one formula.
func (n *loadedNet) properties() []engine.Property {
	list := slices.Clone(n.given)
	for _, file := range n.added {
		if len(file.properties) == 0 {
			continue
		}
		replaced := map[string]bool{}
		for _, p := range file.properties {
			replaced[render.FormulaName(p)] = true
		}
		list = slices.DeleteFunc(list, func(p engine.Property) bool {
			return replaced[render.FormulaName(p)] || p.Exam == file.properties[0].Exam
		})
		list = append(list, file.properties...)
	}
	return list
}

// ownFormulas returns the net's properties, but for those that a let on this net has redefined.
func (s *state) ownFormulas(n *loadedNet) []engine.Property {
	return slices.DeleteFunc(n.properties(), func(p engine.Property) bool {
		return slices.ContainsFunc(s.lets, func(d definition) bool { return d.name == p.ID && d.net == n.name })
	})
}

// letsOn returns the lets that can be named on n. One that was made on another net gives way
// to a place or a formula of n that has its name.
func (s *state) letsOn(n *loadedNet) []definition {
	own := namesOf(s.ownFormulas(n), func(p engine.Property) string { return p.ID })
	return slices.DeleteFunc(slices.Clone(s.lets), func(d definition) bool {
		return slices.Contains(own, d.name) || n.hasPlace(d.name)
	})
}

func runShowFormulas(c *call) error {
	if _, err := c.arguments(0); err != nil {
		return err
	}
	n, err := c.net()
	if err != nil {
		return err
	}
	list := c.ownFormulas(n)
	for _, d := range c.letsOn(n) {
		list = append(list, engine.Property{ID: d.name, Formula: d.formula})
	}
	if len(list) == 0 {
		c.show(render.Line(render.Prose("There are no formulas yet: `formulas FILE` reads some, and `let NAME = FORMULA` names one.")))
		return nil
	}
	c.show(render.Formulas(list))
	return nil
}

func runLet(c *call) error {
	before, _, found := strings.Cut(c.cell.Raw(c.args), "=")
	if !found {
		return c.missing("the =")
	}
	equals := c.args.Start + len(before)
	name, err := c.cell.Text(c.cell.Trim(script.Span{Start: c.args.Start, End: equals}))
	if err != nil {
		return err
	}
	if name.Value == "" {
		return c.missing("the name")
	}
	n, err := c.net()
	if err != nil {
		return err
	}
	if err := checkLetName(n, name.Value); err != nil {
		return at(name.Span, err)
	}
	formula, err := c.parse(n, c.cell.Trim(script.Span{Start: equals + 1, End: c.args.End}))
	if err != nil {
		return err
	}
	c.lets = replacing(c.lets, definition{name.Value, formula, n.name}, func(d definition) bool { return d.name == name.Value })
	c.show(render.Line(render.Strong(name.Value), render.Plain("="), render.FormulaText(formula)))
	return nil
}

func checkLetName(n *loadedNet, name string) error {
	switch {
	case strings.EqualFold(name, "all") || contest.Find(name).Default:
		return fmt.Errorf("%s is a keyword of check: choose another name", name)
	case n.hasPlace(name):
		return fmt.Errorf("%s is a place of %s: choose another name", name, n.name)
	}
	return engine.CheckFormulaName(name)
}

func (n *loadedNet) hasPlace(name string) bool {
	places := n.model.Nodes().Places
	for i := range places {
		if places[i].ID == name || places[i].Name == name {
			return true
		}
	}
	return false
}

// named returns the formulas whose names may stand in another: lets, and the net's own
// where that hides no place.
func (s *state) named(n *loadedNet) map[string]*engine.Formula {
	named := map[string]*engine.Formula{}
	for _, p := range n.properties() {
		if p.Err == nil && engine.CheckFormulaName(p.ID) == nil {
			named[p.ID] = p.Formula
		}
	}
	if len(named) > 0 {
		for _, place := range n.model.Nodes().Places {
			delete(named, place.ID)
			delete(named, place.Name)
		}
	}
	for _, d := range s.letsOn(n) {
		named[d.name] = d.formula
	}
	return named
}

// parse reads the formula that stands in a span of the cell.
func (c *call) parse(n *loadedNet, span script.Span) (*engine.Formula, error) {
	text, err := c.cell.Text(span)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(text.Value) == "" {
		return nil, c.missing("the formula")
	}
	formula, err := n.model.Parse(c.ctx, text.Value, c.named(n))
	if fault, ok := errors.AsType[*engine.FormulaError](err); ok {
		// A message that is one clause names the fault, and no remedy.
		if !strings.ContainsAny(fault.Message, ";") && !strings.Contains(fault.Message, "write") {
			err = fmt.Errorf("%w; help syntax lists the operators, and help patterns the usual properties", err)
		}
		return nil, at(text.Locate(fault.Start, fault.End), err)
	}
	return formula, at(span, err)
}
