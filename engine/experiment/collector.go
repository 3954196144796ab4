package experiment

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"enpac/engine/experiment/internal/journal"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
	"enpac/engine/experiment/internal/slurm"
)

// collector gathers the records of an experiment without duplicates, and appends new ones to the journal.
type collector struct {
	journal     *journal.Journal
	journalPath string
	warnings    []string

	mutex sync.Mutex
	// stored holds all runs of the journal, also those of other experiments.
	stored map[record.Key]*Record
	// setups says which of the stored runs Read would return.
	setups record.Setups
	// finished holds the runs of this experiment that have a record.
	finished []*Record
	// pending holds the runs of this experiment that have no record yet.
	pending map[record.Key]bool
	// unwritten holds the records that could not be written to the journal.
	unwritten []Record
	tally     record.Tally
	progress  Progress
	// began is when the experiment started, and running when its first run did.
	began, running time.Time
}

func newCollector() *collector {
	return &collector{stored: map[record.Key]*Record{}, pending: map[record.Key]bool{}, began: time.Now()}
}

// open reads and locks the journal, if there is one, and adds what cluster jobs have finished since.
func (c *collector) open(path string, problems []plan.Problem) error {
	if path == "" {
		return nil
	}
	c.Status("reading the journal")
	j, contents, err := journal.Open(path)
	if err != nil {
		return err
	}
	c.warnings = append(c.warnings, contents.Warnings...)
	for i := range contents.Records {
		c.add(&contents.Records[i])
		c.setups.MakeCurrent(&contents.Records[i])
	}
	c.journal, c.journalPath = j, path
	if err := c.collectFromCluster(problems); err != nil {
		return errors.Join(err, j.Close())
	}
	return nil
}

func (c *collector) collectFromCluster(problems []plan.Problem) error {
	if err := slurm.AbandonOthers(c.journalPath, problems); err != nil {
		return err
	}
	finished, err := slurm.Collect(c.journalPath)
	if err != nil {
		return err
	}
	return c.Store(finished)
}

// add stores a record, and reports false if it is a duplicate.
func (c *collector) add(r *Record) bool {
	key := r.Key()
	if earlier := c.stored[key]; earlier != nil && !r.Supersedes(earlier) {
		return false
	}
	c.stored[key] = r
	return true
}

// plan registers the runs of the experiment, and returns those that the journal lacks.
func (c *collector) plan(problems []plan.Problem, known expected) []plan.Problem {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.warnings = append(c.warnings, known.addTo(&c.tally, problems)...)
	missing := plan.Without(problems, func(key record.Key) bool {
		r := c.stored[key]
		if r == nil || r.Provisional() {
			c.pending[key] = true
			return false
		}
		c.count(r)
		return true
	})
	c.progress.Total, c.progress.Reused, c.progress.Phase = plan.CountRuns(problems), c.progress.Done, ""
	c.warnings = append(c.warnings, outdatedWarning(c.journalPath, c.stored, c.pending)...)
	c.running = time.Now()
	return missing
}

func (c *collector) count(r *Record) {
	c.progress.Done++
	c.finished = append(c.finished, r)
	c.tally.AddRun(r)
}

// Status implements plan.Sink.
func (c *collector) Status(phase string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.progress.Phase = phase
}

// Store implements plan.Sink.
func (c *collector) Store(records []Record) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var fresh []Record
	for i := range records {
		r := &records[i]
		if c.add(r) {
			fresh = append(fresh, *r)
			c.setups.MakeCurrent(r)
		}
		if key := r.Key(); c.pending[key] {
			delete(c.pending, key)
			c.count(c.stored[key])
		}
	}
	return c.write(fresh)
}

// makeCurrent appends a run of this experiment again wherever a later line of the journal has another
// setup, as after a net was edited and restored. Otherwise Read would return the abandoned runs.
func (c *collector) makeCurrent() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var again []Record
	for _, r := range c.finished {
		if c.setups.Outdated(r) {
			c.setups.MakeCurrent(r)
			again = append(again, *r)
		}
	}
	return c.write(again)
}

func (c *collector) write(records []Record) error {
	if c.journal == nil || len(records) == 0 {
		return nil
	}
	if err := c.journal.Append(records); err != nil {
		c.unwritten = append(c.unwritten, records...)
		return fmt.Errorf("the experiment stopped, because its journal cannot be written: %w", err)
	}
	return nil
}

// close closes the journal. Records that could not be written go to the temporary folder, often on another disk.
func (c *collector) close() error {
	if c.journal == nil {
		return nil
	}
	if len(c.unwritten) == 0 || c.journal.Append(c.unwritten) == nil {
		return c.journal.Close()
	}
	rescue, err := os.CreateTemp("", "enpac-runs-*.jsonl")
	if err == nil {
		if err = errors.Join(journal.Write(rescue, c.unwritten), rescue.Close()); err != nil {
			os.Remove(rescue.Name())
		}
	}
	if err != nil {
		return errors.Join(fmt.Errorf("runs that are in the results but not in the journal: %d", len(c.unwritten)), c.journal.Close())
	}
	return errors.Join(fmt.Errorf("runs that are not in the journal: %d; append %s to it to keep them",
		len(c.unwritten), rescue.Name()), c.journal.Close())
}

// report returns the runs in the order of the plan, whatever the order in which they finished.
func (c *collector) report(problems []plan.Problem, configs []*plan.Config, repeats int) *Report {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.progress.Phase = ""
	records := make([]Record, 0, c.progress.Done)
	for _, p := range problems {
		for _, config := range configs {
			for repeat := range repeats {
				if key := p.Key(plan.Run{Config: config, Repeat: repeat}); !c.pending[key] {
					records = append(records, *c.stored[key])
				}
			}
		}
	}
	return &Report{
		Records: records, Conflicts: c.tally.Conflicts(), Warnings: append(c.warnings, warningsOn(records)...),
		Planned: c.progress.Total, Reused: c.progress.Reused,
	}
}
