package session

// This file has the commands that vary a net: its instances, its text, and its initial marking.

import (
	"errors"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/lazy"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// familyOf returns the loaded net with parameters that a source such as lock(5) is an instance of, or nil.
func (s *state) familyOf(source string) (family *loadedNet, arguments string) {
	open := strings.LastIndexByte(source, '(')
	if open < 0 || !strings.HasSuffix(source, ")") {
		return nil, ""
	}
	i := slices.Index(s.netNames(), source[:open])
	if i < 0 || s.nets[i].model.Text() == "" {
		return nil, ""
	}
	return s.nets[i], source[open+1 : len(source)-1]
}

func (s *state) isInstance(source string) bool {
	family, _ := s.familyOf(source)
	return family != nil
}

// givenValue finds N=5, N = 2..8 and N 5.
var givenValue = lazy.Regexp(`(?:^|[ -])(\w+)(?: *:?= *| +)(\d[\d.,]*)(?: +\w+=\S+)*$`)

// remedyForParameter covers a value that is given to a parameter of the current net anywhere but in the brackets
// of a source. The line has failed at an offset. A formula may compare a parameter, so there only that place counts.
func (c *call) remedyForParameter(line string, offset int) string {
	n, found := c.current(), givenValue().FindStringSubmatchIndex(line)
	if n == nil || found == nil || c.command != nil && offset < found[2] {
		return ""
	}
	name, value := line[found[2]:found[3]], line[found[4]:found[5]]
	if !slices.ContainsFunc(n.model.Parameters(), func(p engine.Parameter) bool { return p.Name == name }) {
		return ""
	}
	family, _, _ := strings.Cut(n.name, "(")
	if !c.isInstance(family + "()") {
		family, _, _ = strings.Cut(n.model.Source(), "(")
	}
	command := "load "
	if strings.ContainsAny(value, ".,") || c.command != nil && c.command.name == "compare" {
		command = "compare nets="
	}
	source := family + "(" + name + "=" + value + ")"
	if strings.Contains(family, " ") {
		source = script.Quote(source)
	}
	return name + " is a parameter, and gets its value in brackets after the net's name: write " + command + source
}

// instanceOf expands a loaded net again, and names the instance after it.
func (c *call) instanceOf(family *loadedNet, arguments string, options engine.LoadOptions) (*loadedNet, error) {
	model, err := working(c, "Expanding "+family.name, func() (*engine.Model, error) { return family.model.Instance(c.ctx, arguments, options) })
	if err != nil {
		return nil, err
	}
	values := model.Name()[strings.LastIndexByte(model.Name(), '('):]
	return &loadedNet{name: family.name + values, model: model}, nil
}

// dropStaleInstances unloads lock(5) when lock gets another text, so that the name never means the old net.
func (s *state) dropStaleInstances(n *loadedNet) {
	s.nets = slices.DeleteFunc(slices.Clone(s.nets), func(old *loadedNet) bool {
		family, _ := s.familyOf(old.name)
		return family != nil && family.name == n.name && old.model.Text() == family.model.Text() && old.model.Text() != n.model.Text()
	})
}

func runShowSource(c *call) error {
	if _, err := c.arguments(0); err != nil {
		return err
	}
	n, err := c.net()
	if err != nil {
		return err
	}
	if n.model.Text() == "" {
		return at(c.head, errors.New("only the text of a net with parameters is kept: save FILE.net writes any net as text"))
	}
	c.show(render.Pre(strings.Trim(n.model.Text(), "\n")))
	return nil
}

func runMark(c *call) error {
	n, text, err := c.netAndText()
	if err != nil {
		return err
	}
	if text.Value == "" {
		return c.missing("the marking")
	}
	model, err := n.model.Marked(text.Value)
	if fault, ok := errors.AsType[*engine.FormulaError](err); ok {
		return at(text.Locate(fault.Start, fault.End), err)
	}
	if err != nil {
		return at(c.args, err)
	}
	// The token game and the last run started from the old marking, and a formula belongs to its model.
	marked := *n
	marked.model, marked.play, marked.added = model, play{}, slices.Clone(n.added)
	for i, file := range marked.added {
		if marked.added[i].properties, err = model.ReadProperties(c.ctx, file.path); err != nil {
			return err
		}
	}
	return c.introduce(&marked)
}
