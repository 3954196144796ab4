package session

import (
	"context"
	"io"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
	"enpac/plots"
)

var measures = []string{"time", "memory", "states"}

// plotKeys returns from=, and those of the keys of package plots that are named.
func plotKeys(names string) []engine.Setting {
	from := engine.Setting{Key: "from", Help: "the experiments to draw on, by the names that `as` gave them; by default the last one"}
	return append([]engine.Setting{from}, slices.DeleteFunc(plots.Keys(), func(key engine.Setting) bool {
		return !slices.Contains(strings.Fields(names), key.Key)
	})...)
}

// plottingMeasure returns the command that draws a chart of the measure that its one word names.
func plottingMeasure(draw func([]experiment.Record, string, plots.Options) (*plots.Figure, error)) func(*call) error {
	return func(c *call) error {
		args, err := c.arguments(1)
		if err != nil {
			return err
		}
		measure := measures[0]
		for _, word := range args.words {
			if measure = strings.ToLower(word.Value); !slices.Contains(measures, measure) {
				return unknown(word, "measure", measures)
			}
		}
		return c.plot(args, func(records []experiment.Record, options plots.Options) (*plots.Figure, error) {
			return draw(records, measure, options)
		})
	}
}

type chart func([]experiment.Record, plots.Options) (*plots.Figure, error)

// plotting returns the command that draws a chart and takes no words.
func plotting(draw chart) func(*call) error {
	return func(c *call) error {
		args, err := c.arguments(0)
		if err != nil {
			return err
		}
		return c.plot(args, draw)
	}
}

func (c *call) plot(args arguments, draw chart) error {
	records, options, err := c.plotInput(args.options)
	if err != nil {
		return err
	}
	figure, err := draw(records, options)
	if err != nil {
		return c.withCompare(err)
	}
	picture, err := figure.Inline()
	if err == nil && picture.PNG == nil {
		picture.PNG, err = figure.Preview()
	}
	if err != nil {
		return err
	}
	c.made(product{kind: "figure", formats: plots.FigureFormats(), byKindOnly: []string{"tex", "csv"},
		write: func(_ context.Context, w io.Writer, format string) error { return figure.Write(w, format) }})
	c.out.Display("", jupyter.Bundle{Text: render.Plain(figure.String()).Text, SVG: picture.SVG, PNG: picture.PNG, Width: picture.Width})
	for _, remark := range figure.Remarks() {
		c.show(render.Line(render.Faint(remark)))
	}
	return nil
}

func runTable(c *call) error {
	args, err := c.arguments(0)
	if err != nil {
		return err
	}
	records, options, err := c.plotInput(args.options)
	if err != nil {
		return err
	}
	table, err := plots.NewTable(records, c.command.subject(), options)
	if err != nil {
		return c.withCompare(err)
	}
	c.made(product{kind: "table", formats: plots.TableFormats(),
		write: func(_ context.Context, w io.Writer, format string) error { return table.Write(w, format) }})
	c.show(tableBlock(table))
	return nil
}

func tableBlock(table *plots.Table) render.Block {
	return render.Block{Text: strings.TrimRight(table.String(), "\n"), HTML: table.HTML()}
}

// plotInput returns the records that from= names and the other options. If the records
// disagree on a verdict it says so, since a figure of them would mislead.
func (c *call) plotInput(all []script.Option) (records []experiment.Record, options plots.Options, err error) {
	if len(c.experiments) > 0 {
		records = c.experiments[len(c.experiments)-1].records
	}
	if i := slices.IndexFunc(all, func(o script.Option) bool { return o.Key.Is("from") }); i >= 0 {
		if records, err = c.recordsFrom(all[i].Value); err != nil {
			return nil, options, err
		}
		all = slices.Delete(all, i, i+1)
	}
	if err := apply(all, options.Set); err != nil {
		return nil, options, err
	}
	if conflicts := experiment.Conflicts(records); len(conflicts) > 0 {
		c.show(render.Conflicts(conflicts))
	}
	return records, options, nil
}

func (s *state) recordsFrom(list script.Word) ([]experiment.Record, error) {
	var records []experiment.Record
	for name := range strings.SplitSeq(list.Value, ",") {
		i := slices.IndexFunc(s.experiments, func(e namedRuns) bool { return e.name == name && name != "" })
		if i < 0 {
			return nil, unknown(script.Word{Span: list.Span, Value: name}, "experiment", s.experimentNames())
		}
		records = append(records, s.experiments[i].records...)
	}
	return records, nil
}

func (s *state) experimentNames() []string {
	names := namesOf(s.experiments, func(e namedRuns) string { return e.name })
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}
