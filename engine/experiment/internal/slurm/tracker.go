package slurm

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// mostAttempts is how often one call submits a run whose task does not finish it.
const mostAttempts = 3

// tracker is the state of one call of Execute. Each missing run is in a
// submitted task, in a task that waits to be submitted, or has been given up.
type tracker struct {
	Cluster
	folder folder
	sink   plan.Sink
	limits limits

	missing map[record.Key]bool
	tasks   map[taskID]*submittedTask
	waiting []task
	// unconfirmed, if set, holds back further submissions. outageStart is
	// when sbatch first got no answer, and is zero once Slurm has taken a job.
	unconfirmed *unconfirmedArray
	outageStart time.Time
	// losses counts how often each run's task ended without it, and lastLoss describes the last such task.
	losses   map[record.Key]int
	lastLoss string
	// shared is true if the folder also has active tasks of another experiment.
	shared bool
}

// submittedTask is a task in Slurm's queue. offset is how much of its results has been read.
type submittedTask struct {
	problems task
	offset   int64
	// ended is true if the last poll found the task no longer active.
	ended bool
}

// step merges new results, requeues the runs of lost tasks, and submits as many tasks as the limits allow.
// The states must be read before the results, or a task that has just finished would seem lost.
func (tr *tracker) step(ctx context.Context, states map[taskID]state) error {
	if err := tr.confirm(states); err != nil {
		return err
	}
	var lost []plan.Problem
	byName := func(a, b taskID) int { return cmp.Or(cmp.Compare(a.array, b.array), a.index-b.index) }
	for _, id := range slices.SortedFunc(maps.Keys(tr.tasks), byName) {
		t, s := tr.tasks[id], states[id]
		if s.name == "PENDING" {
			continue
		}
		if err := tr.merge(id); err != nil {
			return err
		}
		switch {
		case len(tr.unfinished(t.problems)) == 0:
			delete(tr.tasks, id)
		case !s.active() && t.ended:
			// A task is lost only at the second poll, because a shared file system may deliver its last line late.
			lost = append(lost, tr.dropLost(id, s)...)
		default:
			t.ended = !s.active()
		}
	}
	tr.waiting = append(tr.waiting, batch(lost)...)
	err := tr.submit(ctx)
	tr.sink.Status(tr.status(states))
	return err
}

func (tr *tracker) merge(id taskID) error {
	t := tr.tasks[id]
	records, offset, err := readResults(tr.folder.results(id), t.offset)
	if err != nil {
		return err
	}
	t.offset = offset
	return tr.store(records)
}

func (tr *tracker) store(records []record.Record) error {
	for i := range records {
		delete(tr.missing, records[i].Key())
	}
	return tr.sink.Store(records)
}

func (tr *tracker) unfinished(problems []plan.Problem) []plan.Problem {
	return plan.Without(problems, func(key record.Key) bool { return !tr.missing[key] })
}

// dropLost forgets a task that ended too soon, and returns the runs that get another attempt.
func (tr *tracker) dropLost(id taskID, last state) []plan.Problem {
	tr.lastLoss = "The last task left the queue"
	if last.name != "" {
		tr.lastLoss = "The last task ended as " + last.name
	}
	if output, err := os.ReadFile(tr.folder.log(id)); err != nil {
		tr.lastLoss += fmt.Sprintf(" and wrote no log: can the nodes reach %s?", tr.folder)
	} else {
		const most = 500
		tr.lastLoss += fmt.Sprintf(". Its log is %s\n%s", tr.folder.log(id), output[max(0, len(output)-most):])
	}
	tr.lastLoss = strings.TrimSpace(tr.lastLoss)
	problems := tr.tasks[id].problems
	delete(tr.tasks, id)
	return plan.Without(tr.unfinished(problems), func(key record.Key) bool {
		tr.losses[key]++
		return tr.losses[key] >= mostAttempts
	})
}

func (tr *tracker) status(states map[taskID]state) string {
	running, reasons := 0, map[string]bool{}
	for id := range tr.tasks {
		switch s := states[id]; {
		case s.name == "RUNNING":
			running++
		case s.name == "PENDING" && s.reason != "None":
			reasons[s.reason] = true
		}
	}
	status := fmt.Sprintf("Slurm tasks: %d running, %d waiting", running, len(tr.tasks)-running+len(tr.waiting))
	if len(reasons) > 0 {
		status += " (" + strings.Join(slices.Sorted(maps.Keys(reasons)), ", ") + ")"
	}
	if tr.unconfirmed != nil {
		status += fmt.Sprint("; waiting for Slurm: ", tr.unconfirmed.err)
	}
	return status
}
