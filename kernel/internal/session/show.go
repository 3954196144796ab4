package session

import (
	"context"
	"io"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/view"
	"enpac/kernel/internal/picture"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// working runs work below a display that says what is being done.
func working[T any](c *call, what string, work func() (T, error)) (T, error) {
	display := c.startLive()
	defer display.end()
	display.working(what)
	return work()
}

func (c *call) display(p *picture.Picture) error {
	outputs, err := p.Outputs()
	for _, output := range outputs {
		c.out.Display("", output)
	}
	return err
}

// showPicture displays a picture and offers it to save.
func (c *call) showPicture(p *picture.Picture) error {
	c.made(product{kind: "picture", formats: p.Formats(),
		write: func(_ context.Context, w io.Writer, format string) error { return p.Save(w, format) }})
	return c.display(p)
}

// word returns the value of a key, and whether it was given.
func (a arguments) word(key string) (script.Word, bool) {
	if i := slices.IndexFunc(a.options, func(o script.Option) bool { return o.Key.Is(key) }); i >= 0 {
		return a.options[i].Value, true
	}
	return script.Word{}, false
}

// number returns the value of a key, or the usual one if it was not given.
func (a arguments) number(key string, usual, least, most int) (int, error) {
	if word, given := a.word(key); given {
		return wholeNumber(word, key, least, most)
	}
	return usual, nil
}

// choice returns which of its values a key has. The first is the default.
func (a arguments) choice(key string, values ...string) (string, error) {
	word, given := a.word(key)
	if !given {
		return values[0], nil
	}
	if i := slices.IndexFunc(values, word.Is); i >= 0 {
		return values[i], nil
	}
	last := len(values) - 1
	return "", word.Errorf("%s cannot be %q: write %s or %s", key, word.Value, strings.Join(values[:last], ", "), values[last])
}

// drawing is a picture of what an inspector describes, under a title.
type drawing func(ctx context.Context, title string, inspector view.Inspector) (*picture.Picture, error)

func drawEncoding(ctx context.Context, title string, inspector view.Inspector) (*picture.Picture, error) {
	encoding, err := inspector.Encoding(ctx)
	if err != nil {
		return nil, err
	}
	return picture.Encoding(title, encoding), nil
}

func drawInvariants(ctx context.Context, title string, inspector view.Inspector) (*picture.Picture, error) {
	invariants, err := inspector.Invariants(ctx)
	if err != nil {
		return nil, err
	}
	return picture.Invariants(title, invariants), nil
}

func drawFormula(ctx context.Context, title string, inspector view.Inspector) (*picture.Picture, error) {
	stages, err := inspector.Stages(ctx)
	if err != nil {
		return nil, err
	}
	return picture.Formula(title, stages), nil
}

func drawAutomaton(ctx context.Context, _ string, inspector view.Inspector) (*picture.Picture, error) {
	automaton, err := inspector.Automaton(ctx)
	if err != nil {
		return nil, err
	}
	return picture.Automaton(automaton), nil
}

func (c *call) showDrawing(draw drawing, title string, model *engine.Model, f *engine.Formula, options engine.Options) error {
	inspector := engine.Inspect(model, f, options)
	p, err := working(c, "Drawing", func() (*picture.Picture, error) { return draw(c.ctx, title, inspector) })
	if err != nil {
		return err
	}
	if dropped := model.DroppedUnits(); len(dropped) > 0 {
		c.show(render.DroppedUnits(dropped))
	}
	return c.showPicture(p)
}

// showingNet returns the command that draws something of the current net, and takes settings.
func showingNet(draw drawing) func(*call) error {
	return func(c *call) error {
		n, options, err := c.netAndOptions()
		if err != nil {
			return err
		}
		return c.showDrawing(draw, n.name, n.model, nil, options)
	}
}

// showingFormula returns the command that draws something of one formula, and takes settings.
func showingFormula(draw drawing) func(*call) error {
	return func(c *call) error {
		n, property, options, err := c.oneFormula()
		if err != nil {
			return err
		}
		return c.showDrawing(draw, render.FormulaName(property), n.model, property.Formula, options)
	}
}
