// Package plan turns the options of an experiment into a list of runs. A problem is one formula on one net,
// and it is run once for each preset and repeat. Planning reads each net to find its formulas and its hash,
// and the result is plain data that an Executor can send to another process.
package plan

import (
	"context"

	"enpac/engine"
	"enpac/engine/experiment/internal/record"
)

// Net tells a worker where to find a net.
type Net struct {
	Name, Hash string
	// Source is relative to Dir. A net without one travels as Snapshot.
	Source, Dir string
	Snapshot    []byte `json:"-"`
	// Fairness is the text for engine.Options, and Assumed is what it comes to on this net, as records spell it.
	Fairness, Assumed string `json:",omitempty"`
}

// Formula tells a worker where to find a formula.
type Formula struct {
	Name, Hash string
	// Exam and Index stand in for the Text of a formula that comes with
	// its net: the texts of a whole contest would take gigabytes.
	Text, Exam string
	Index      int
	// Numeric is set if the answer is a value.
	Numeric bool
}

// Problem is a formula on a net, with the runs to make on it, in their order.
type Problem struct {
	Net     *Net
	Formula Formula
	Runs    []Run `json:"Turns"` // the name in the task files of released versions
}

// Run is one check of a problem, under one preset.
type Run struct {
	Config *Config
	Repeat int
}

// NewRecord returns the record of a run, with the fields that are known before it is made.
func (p *Problem) NewRecord(run Run) record.Record {
	c := run.Config
	return record.Record{
		Net: p.Net.Name, Formula: p.Formula.Name, Fairness: p.Net.Assumed, Preset: c.Preset, Repeat: run.Repeat,
		Verdict:        engine.Unknown,
		TimeoutSeconds: c.Timeout.Seconds(), MemoryLimitBytes: c.Memory,
		Settings: c.Settings, NetHash: p.Net.Hash, FormulaHash: p.Formula.Hash, Version: c.Version,
	}
}

// NewRecords returns NewRecord for each run of each problem.
func NewRecords(problems []Problem) []record.Record {
	records := make([]record.Record, 0, CountRuns(problems))
	for _, p := range problems {
		for _, run := range p.Runs {
			records = append(records, p.NewRecord(run))
		}
	}
	return records
}

// Key returns the key that the record of a run will have.
func (p *Problem) Key(run Run) record.Key {
	blank := p.NewRecord(run)
	return blank.Key()
}

// Schedule lists the runs of each problem. The order of the presets rotates from round to round, so that
// neither a cold cache nor a slow spell of the machine always affects the same preset.
func Schedule(problems []Problem, configs []*Config, repeats int) {
	for p := range problems {
		runs := make([]Run, 0, len(configs)*repeats)
		for repeat := range repeats {
			for c := range configs {
				runs = append(runs, Run{configs[(p+repeat+c)%len(configs)], repeat})
			}
		}
		problems[p].Runs = runs
	}
}

// Without returns the problems with only those runs that are not to be skipped.
func Without(problems []Problem, skip func(record.Key) bool) []Problem {
	var rest []Problem
	for _, p := range problems {
		var runs []Run
		for _, run := range p.Runs {
			if !skip(p.Key(run)) {
				runs = append(runs, run)
			}
		}
		p.Runs = runs
		if len(runs) > 0 {
			rest = append(rest, p)
		}
	}
	return rest
}

// CountRuns returns the number of runs of all problems.
func CountRuns(problems []Problem) int {
	runs := 0
	for _, p := range problems {
		runs += len(p.Runs)
	}
	return runs
}

// Executor makes runs: on this machine, or on a cluster.
type Executor interface {
	// Execute gives sink a record for each run of each problem, unless it returns an error.
	// A run that ctx cuts short has no record.
	Execute(ctx context.Context, problems []Problem, sink Sink) error
}

// Sink takes what an executor reports. Its methods may be called from any goroutine.
type Sink interface {
	// Store keeps finished runs. After an error, the executor stops.
	Store([]record.Record) error
	// Status says in a few words what is going on.
	Status(string)
}
