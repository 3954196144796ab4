package experiment

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"enpac/engine"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/slurm"
	"enpac/engine/experiment/internal/worker"
	"enpac/engine/internal/read"
)

// Report is the result of an experiment, or what a file holds.
type Report struct {
	// Records are grouped by problem, then by preset.
	Records []Record
	// Conflicts are problems with opposite verdicts or different values. One of them is wrong, so show these first.
	Conflicts []Conflict
	Warnings  []string
	// Planned counts all runs of the experiment, and Reused those that the journal already had.
	Planned, Reused int
}

// Run makes the runs that the spec's journal does not have yet. It calls progress, if that is not
// nil, a few times a second from another goroutine, and once more at the end.
//
// Once runs have begun, an error comes with a report of those that finished. If ctx ends, jobs
// on a cluster go on, and the same spec attaches to them again.
func Run(ctx context.Context, spec Spec, progress func(Progress)) (*Report, error) {
	dir, err := filepath.Abs(spec.Dir)
	if err != nil {
		return nil, err
	}
	spec.Dir = dir
	if spec.journal != "" {
		spec.journal = read.Resolve(dir, spec.journal)
	}
	executor, program, err := spec.executor(ctx)
	if err != nil {
		return nil, err
	}
	configs, err := spec.configs(program.Version)
	if err != nil {
		return nil, err
	}
	known, err := readExpected(dir, spec.expect)
	if err != nil {
		return nil, err
	}
	runs := newCollector()
	defer runs.show(progress)()

	problems, warnings, err := spec.request().Problems(ctx, runs.Status)
	if err != nil {
		return nil, err
	}
	if count := len(problems) * len(configs) * spec.repeat; count > mostRuns {
		return nil, fmt.Errorf("the experiment has %d runs, and the limit is %d: split it", count, mostRuns)
	}
	plan.Schedule(problems, configs, spec.repeat)
	runs.warnings = warnings
	if err := runs.open(spec.journal, problems); err != nil {
		return nil, err
	}
	missing := runs.plan(problems, known)
	// Once now, in case this process is killed, and again at the end, since a cluster may deliver runs of other setups.
	if err = runs.makeCurrent(); err == nil {
		err = executor.Execute(ctx, missing, runs)
	}
	err = errors.Join(err, runs.makeCurrent(), runs.close())
	return runs.report(problems, configs, spec.repeat), err
}

// mostRuns keeps the records, which are all in memory, within a few gigabytes.
const mostRuns = 5_000_000

// Cancel stops the Slurm jobs of a journal, and any Run that is waiting for them.
// It returns the number of tasks that were queued or running. Finished runs are kept.
func Cancel(ctx context.Context, journal string) (int, error) { return slurm.Cancel(ctx, journal) }

// executor returns what makes the runs, and the program in which it makes them.
func (s *Spec) executor(ctx context.Context) (_ plan.Executor, program plan.Program, err error) {
	program = plan.ThisProgram()
	// A local run ignores the cluster's options, so that a notebook's parameter can choose where to run.
	if s.on != "slurm" {
		return worker.Pool{Jobs: s.jobs, InProcess: !canServe}, program, nil
	}
	if s.journal == "" {
		return nil, program, errors.New("on=slurm needs journal=FILE, in a folder that the nodes share")
	}
	if !canServe {
		if program, err = plan.InstalledProgram(ctx); err != nil {
			return nil, program, fmt.Errorf("on=slurm needs enpac on the PATH, or a call of experiment.ServeIfWorker at the start of main: %w", err)
		}
	}
	var options []string
	if s.partition != "" {
		options = append(options, "--partition="+s.partition)
	}
	if s.account != "" {
		options = append(options, "--account="+s.account)
	}
	return slurm.Cluster{Journal: s.journal, Program: program, Options: append(options, s.sbatch...)}, program, nil
}

func (s *Spec) configs(version string) ([]*plan.Config, error) {
	if len(s.presets) == 0 {
		return nil, errors.New("the spec was not made by NewSpec")
	}
	memoryIsDefault := s.options.Memory == engine.DefaultOptions().Memory &&
		!slices.ContainsFunc(s.settings, func(setting engine.Setting) bool { return setting.Key == "memory" })
	var configs []*plan.Config
	for _, preset := range s.presets {
		options := s.options
		for _, setting := range append([]engine.Setting{{Key: "preset", Value: preset}}, s.settings...) {
			if err := options.Set(setting.Key, setting.Value); err != nil {
				return nil, err
			}
		}
		configs = append(configs, plan.NewConfig(preset, version, options, memoryIsDefault))
	}
	return configs, nil
}

func (s *Spec) request() *plan.Request {
	r := &plan.Request{
		Nets: s.nets, Formulas: s.formulas, Current: (*plan.Loaded)(s.Current), Named: s.Named,
		Dir: s.Dir, Year: s.year, Options: s.options,
	}
	for _, net := range s.Loaded {
		r.Loaded = append(r.Loaded, plan.Loaded(net))
	}
	return r
}
