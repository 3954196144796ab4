package session

// The rows of an analysis are kept as checks without a formula, so that assert, why and show trace work on them.

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync"

	"enpac/engine"
	"enpac/internal/table"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

func analyseCommand() command {
	return command{
		name: "analyse", alias: "analyze", arguments: "[ROW ...] [key=value ...]", run: runAnalyse, complete: completeRows, takesSettings: true,
		summary: "says whether the current net is bounded, safe, free of deadlocks, live, reversible and sound",
		details: []string{
			"It shows the net's class and a table, whose rows fill in as they are decided. Each row has its evidence, such as the run to a deadlock. " +
				"The rows are `bounded`, `safe`, `deadlock_free`, `quasi_live`, `live`, `reversible`, and on a workflow net `sound`. Name some to get only those.",
			"The timeout is for all rows together. It keeps the rows that are decided, and so does an interrupt. " +
				"Fairness has no bearing on them. Any setting is a key, for this command alone, and `analyze` is the same command.",
			"Afterwards `why ROW` explains a row, and `show trace ROW` draws its run, which `next`, `goto` and `save` then work on. " +
				"`save FILE.tex` or `save FILE.csv` writes the table. `assert ROW` and `refute ROW` demand a verdict.",
		},
		example: "load example:philosophers(3)\nanalyse\nsave analysis.tex\nshow trace deadlock_free\nassert bounded safe",
	}
}

func completeRows(c *completer) {
	ids := engine.RowIDs()
	if n := c.current(); n != nil {
		ids = n.model.RowIDs()
	}
	c.after(",")
	c.offerWords(ids...)
}

func runAnalyse(c *call) error {
	args, err := c.arguments(len(engine.RowIDs()))
	if err != nil {
		return err
	}
	n, err := c.net()
	if err != nil {
		return err
	}
	options := c.options
	if err := apply(args.options, options.Set); err != nil {
		return err
	}
	only, err := rowsNamed(args.words)
	if err == nil {
		_, err = c.analyse(n, only, options)
	}
	return err
}

// rowID is the id of the row that a word would name, also as a noun such as soundness.
func rowID(word string) string {
	return strings.NewReplacer("-", "_", "freedom", "free", "ibility", "ible", "ness", "").Replace(strings.ToLower(word))
}

// rowsNamed returns the ids of the rows that the words name, with or without commas between them.
func rowsNamed(words []script.Word) (ids []string, err error) {
	for _, word := range words {
		for name := range strings.FieldsFuncSeq(word.Value, func(r rune) bool { return r == ',' }) {
			if !slices.Contains(engine.RowIDs(), rowID(name)) {
				word.Value = name
				return nil, unknown(word, "row of an analysis", engine.RowIDs())
			}
			ids = append(ids, rowID(name))
		}
	}
	return ids, nil
}

// rowsIn returns the rows that what names, or nil if it has anything else.
func (c *call) rowsIn(what script.Span) []string {
	words, options, err := c.cell.Arguments(what)
	if err != nil || len(options) > 0 {
		return nil
	}
	ids, _ := rowsNamed(words)
	return ids
}

// analyse decides some rows, or all if none is named, and shows the outcome.
func (c *call) analyse(n *loadedNet, only []string, options engine.Options) ([]render.Check, error) {
	analysis := render.Analysis{Net: n.name, Class: c.classOf(n, options)}
	for _, id := range n.model.RowIDs() {
		if len(only) == 0 || slices.Contains(only, id) {
			analysis.Rows = append(analysis.Rows, render.Check{Property: engine.Property{ID: id}})
		}
	}
	if err := c.fillIn(analysis, n.model, only, options); err != nil {
		// It has no place, so it is not taken for a slip in how the line is written.
		return nil, err
	}
	rows := analysis.Rows
	c.checked = checked{n.name, n.model, options, rows}
	var run render.Block
	switch first := slices.IndexFunc(rows, hasSteps); {
	case c.ctx.Err() != nil || !slices.ContainsFunc(rows, hasRun):
		c.outdateRun(n)
	case first < 0:
		c.keepRunOfBatch(n, rows[slices.IndexFunc(rows, hasRun)])
	case len(rows) == 1:
		// The error is an interrupt, which is returned below.
		run, _ = c.counterexample(n, rows[0])
	default:
		c.keepRunOfBatch(n, rows[first])
		run = render.Hint("`show trace ROW` draws the run of a row, as in `show trace " + rows[first].ID + "`, and `why ROW` explains a verdict.")
	}
	c.made(product{kind: "table", formats: table.Formats(), write: func(_ context.Context, w io.Writer, format string) error {
		return table.Write(w, format, analysis.ForReaders(), analysis.ForPrograms())
	}})
	c.show(analysis.Block(), run, limitAdvice(rows, options))
	// The rows that an interrupt has left can still be saved.
	c.keepState = true
	return rows, c.ctx.Err()
}

// hasSteps reports whether a row has a run that leaves the initial marking.
func hasSteps(row render.Check) bool {
	return hasRun(row) && len(row.Run().Prefix)+len(row.Run().Cycle) > 0
}

// fillIn gives each row of the analysis its result, and shows the table meanwhile.
func (c *call) fillIn(analysis render.Analysis, model *engine.Model, only []string, options engine.Options) error {
	var rows sync.Mutex
	display := c.startLive()
	defer display.end()
	watched := display.follow(options, func() render.Block {
		rows.Lock()
		defer rows.Unlock()
		return analysis.SoFar()
	})
	_, err := engine.Analyse(c.ctx, model, watched, engine.AnalyseOptions{Only: only, Decided: func(row engine.Row) {
		rows.Lock()
		defer rows.Unlock()
		i := slices.IndexFunc(analysis.Rows, func(check render.Check) bool { return check.ID == row.ID })
		analysis.Rows[i].Result = row.Result
	}})
	return err
}

// classOf returns nothing if a limit is met, or a coloured net does not unfold at once. The rows do not depend on it.
func (c *call) classOf(n *loadedNet, options engine.Options) []string {
	if n.model.Coloured() {
		options.Timeout = picturePatience
	}
	class, _ := working(c, "Finding the class of "+n.name, func() ([]string, error) {
		return engine.Inspect(n.model, nil, options).Class(c.ctx)
	})
	return class
}
