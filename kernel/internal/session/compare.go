package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
	"enpac/plots"
)

func runCompare(c *call) error {
	args, err := c.arguments(0)
	if err != nil {
		return err
	}
	recorded, args, err := args.recorded()
	if err != nil {
		return err
	}
	spec, err := c.experimentSpec(args)
	if err != nil {
		return err
	}
	if recorded.Value != "" {
		return c.showStoredRuns(recorded, args)
	}
	report, err := c.runExperiment(spec)
	journal := args.option("journal")
	if report != nil && err != nil && c.ctx.Err() != nil && journal != "" {
		defer c.show(howToResume(journal, strings.EqualFold(args.option("on"), "slurm")))
	}
	if report == nil || err != nil && len(report.Records) == 0 {
		return c.withNetsAdvice(args.option("nets"), err)
	}
	// Hours of finished runs are not thrown away for an interrupt or a full disk.
	c.keepState = true
	c.keepRuns(args.as, report.Records, typedOptions(args.options)...)
	if path, err := c.path(journal); err == nil && journal != "" {
		c.journals = replacing(c.journals, path, func(old string) bool { return old == path })
	}
	heading := render.Count(len(report.Records), "run")
	if err != nil {
		heading = fmt.Sprintf("Stopped early; kept %s of %s", render.Number(len(report.Records)), render.Count(report.Planned, "run"))
	}
	if report.Reused > 0 {
		heading += ", " + render.Number(report.Reused) + " of them from the journal"
	}
	c.showReport(heading, report)
	return err
}

// withNetsAdvice adds what to try to the error of an item of nets= that cannot be loaded.
func (c *call) withNetsAdvice(nets string, err error) error {
	if err == nil {
		return nil
	}
	if strings.HasSuffix(err.Error(), " net=ID") {
		return fmt.Errorf("%w in a load of its own, and then name the loaded net in nets=", err)
	}
	for source := range strings.SplitSeq(nets, ",") {
		if errors.Is(err, fs.ErrNotExist) && strings.HasPrefix(err.Error(), source+": ") {
			return c.withLoadAdvice(source, err)
		}
	}
	return err
}

func howToResume(journal string, onSlurm bool) render.Block {
	if onSlurm {
		return render.Line(render.Plain("Jobs that are on the cluster go on. Run the cell again to follow them, or stop them with"),
			render.Code("cancel "+script.Quote(journal)))
	}
	return render.Line(render.Plain("Run the cell again to make only the runs that are missing from"), render.Code(journal))
}

func (c *call) experimentSpec(args arguments) (experiment.Spec, error) {
	if args.option("nets") == "" && c.current() == nil {
		return experiment.Spec{}, at(c.head, errors.New("no net is loaded: load one, or name some with nets="))
	}
	spec := experiment.NewSpec(c.options)
	spec.Dir, spec.Expand = c.config.Dir, script.ExpandHome
	for _, n := range c.nets {
		spec.Loaded = append(spec.Loaded, experiment.Net{Name: n.name, Model: n.model, Formulas: c.allFormulas(n), Fairness: n.fairness})
	}
	if len(spec.Loaded) > 0 {
		spec.Current = &spec.Loaded[len(spec.Loaded)-1]
	}
	spec.Named = map[string]*engine.Formula{}
	for _, d := range c.lets {
		spec.Named[d.name] = d.formula
	}
	err := apply(args.options, spec.Set)
	return spec, err
}

func (c *call) runExperiment(spec experiment.Spec) (*experiment.Report, error) {
	display := c.startLive()
	defer display.end()
	display.working("Planning the experiment")
	return experiment.Run(c.ctx, spec, func(p experiment.Progress) {
		display.set(func() render.Block { return render.Experimenting(p) })
	})
}

func runResults(c *call) error {
	args, err := c.arguments(0, "the file")
	if err != nil {
		return err
	}
	return c.showStoredRuns(args.words[0], args)
}

func (c *call) showStoredRuns(file script.Word, args arguments) error {
	path, err := c.path(file.Value)
	if err != nil {
		return at(file.Span, err)
	}
	report, err := experiment.ReadWith(path, experiment.ReadOptions{Charset: args.option("charset"), Dates: args.option("dates")})
	if err != nil {
		return at(file.Span, c.withNearFile(file.Value, err))
	}
	c.keepRuns(args.as, report.Records)
	c.showReport(render.Count(len(report.Records), "run")+" from "+file.Value, report)
	return nil
}

func runCancel(c *call) error {
	args, err := c.arguments(0, "the journal")
	if err != nil {
		return err
	}
	journal := args.words[0]
	path, err := c.path(journal.Value)
	if err != nil {
		return at(journal.Span, err)
	}
	tasks, err := experiment.Cancel(c.ctx, path)
	if err != nil {
		return at(journal.Span, err)
	}
	c.show(render.Line(render.Plain("Cancelled " + render.Count(tasks, "Slurm task") + ". The runs that had finished are kept.")))
	return nil
}

// keepRuns makes the records the ones that plot, table and save work on.
func (s *state) keepRuns(name string, records []experiment.Record, options ...typedOption) {
	s.experiments = replacing(s.experiments, namedRuns{name, records, options}, func(e namedRuns) bool { return e.name == name || e.name == "" })
	s.made(product{kind: "experiment", formats: []string{"csv", "jsonl"},
		write: func(_ context.Context, w io.Writer, format string) error {
			if format == "csv" {
				return experiment.WriteCSV(w, records)
			}
			return experiment.WriteJournal(w, records)
		}})
}

func (c *call) showReport(heading string, report *experiment.Report) {
	var summary render.Block
	if table, err := plots.NewTable(report.Records, "summary", plots.Options{}); err == nil {
		summary = tableBlock(table)
	} else {
		summary = render.Warning(err.Error())
	}
	c.show(render.Conflicts(report.Conflicts), render.Warnings(report.Warnings), render.Line(render.Strong(heading)),
		render.FairRuns(report.Records), summary, render.Mishaps(report.Records), render.RunTimes(report.Records),
		render.MayVary(slices.ContainsFunc(report.Records, func(r experiment.Record) bool { return r.MayVary })))
}
