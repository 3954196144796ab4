package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/kernel/internal/atomicfile"
	"enpac/kernel/internal/render"
	"enpac/plots"
)

func compareCommand() *cobra.Command {
	var settings settingFlags
	var out string
	cmd := &cobra.Command{
		Use:   "compare [SOURCE ...] [KEY=VALUE ...] [--out FILE]",
		Short: "Run formulas on nets under several presets, here or on a Slurm cluster",
		Long: `Run formulas on nets under several presets, and print a summary.

A SOURCE is a net, a folder, a pattern or a set file. The options are those of
the notebook's compare, and each may be written as KEY=VALUE or as a flag.`,
		Example: `  enpac compare 'example:philosophers(8)' presets=ori,enpac repeat=3
  enpac compare nets/ timeout=60s journal=runs.jsonl --out runs.csv
  enpac compare 'mcc:2020/Kanban-*' on=slurm partition=batch journal=runs.jsonl`,
		RunE: func(cmd *cobra.Command, args []string) error {
			spec, err := compareSpec(args, &settings)
			if err != nil {
				return err
			}
			for _, given := range settings.given {
				if strings.EqualFold(given.key, "journal") && samePath(given.value, out) {
					return usagef("--out %s would replace the journal", out)
				}
			}
			return compare(cmd, spec, out)
		},
	}
	settings.register(cmd)
	// --presets takes its place, but the spec reads it as the same.
	cmd.Flags().Lookup("preset").Hidden = true
	for _, key := range experiment.Keys() {
		help := key.Help
		if key.Value != "" {
			help += " (default " + key.Value + ")"
		}
		cmd.Flags().Var(settingFlag{&settings, key.Key, "VALUE"}, key.Key, help)
		if key.Choices != nil {
			completeWith(cmd, key.Key, func() []string { return key.Choices })
		}
	}
	cmd.Flags().StringVar(&out, "out", "", "also write all runs to a `FILE` that ends in .csv or .jsonl")
	return cmd
}

func samePath(a, b string) bool {
	absoluteA, _ := filepath.Abs(a)
	absoluteB, _ := filepath.Abs(b)
	return a != "" && absoluteA == absoluteB
}

func compareSpec(args []string, settings *settingFlags) (experiment.Spec, error) {
	spec := experiment.NewSpec(engine.DefaultOptions())
	var nets []string
	for _, arg := range args {
		key, value, isOption := strings.Cut(arg, "=")
		if _, err := os.Stat(arg); err == nil || !isOption || strings.ContainsAny(key, `/\:.(`) {
			// In quotes, a comma in a path parts nothing.
			nets = append(nets, `"`+arg+`"`)
		} else {
			settings.given = append(settings.given, keyValue{key, value})
		}
	}
	err := settings.apply(func(key, value string) error {
		if strings.EqualFold(key, "nets") {
			nets = append(nets, value)
			return nil
		}
		return spec.Set(key, value)
	})
	if err != nil {
		return spec, err
	}
	if len(nets) == 0 {
		return spec, usagef("compare needs a SOURCE")
	}
	if err := spec.Set("nets", strings.Join(nets, ",")); err != nil {
		return spec, usageError{err}
	}
	return spec, nil
}

func compare(cmd *cobra.Command, spec experiment.Spec, out string) error {
	write := map[string]func(io.Writer, []experiment.Record) error{
		".csv": experiment.WriteCSV, ".jsonl": experiment.WriteJournal,
	}[strings.ToLower(filepath.Ext(out))]
	if out != "" && write == nil {
		return usagef("--out %s must end in .csv or .jsonl", out)
	}
	status := newStatusLine(cmd.ErrOrStderr())
	report, err := experiment.Run(cmd.Context(), spec, func(p experiment.Progress) { status.show(p.String()) })
	status.show("")
	if report == nil {
		return err
	}
	err = errors.Join(err, printReport(cmd.OutOrStdout(), cmd.ErrOrStderr(), report))
	if out != "" && len(report.Records) > 0 {
		err = errors.Join(err, atomicfile.Write(out, func(w io.Writer) error { return write(w, report.Records) }))
	}
	return err
}

func printReport(stdout, stderr io.Writer, report *experiment.Report) error {
	for _, conflict := range report.Conflicts {
		fmt.Fprintln(stdout, "DISAGREEMENT", conflict)
	}
	for _, warning := range report.Warnings {
		warn(stderr, errors.New(warning))
	}
	fmt.Fprintf(stdout, "%d of %d runs, %d from the journal\n", len(report.Records), report.Planned, report.Reused)
	if len(report.Records) == 0 {
		return nil
	}
	if fair := render.FairRuns(report.Records).Text; fair != "" {
		fmt.Fprintln(stdout, fair)
	}
	summary, err := plots.NewTable(report.Records, "summary", plots.Options{})
	if err != nil {
		return err
	}
	return summary.Write(stdout, "txt")
}
