package slurm

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// mostAttempts is how often one call submits a run whose task does not finish it.
const mostAttempts = 3

// watch is the state of one call of Execute. Each missing run
// is in a task that we follow, or waiting, or has been given up.
type watch struct {
	Cluster
	folder folder
	sink   plan.Sink
	limits limits

	missing map[record.Key]bool
	tasks   map[taskID]*follower
	waiting []task
	// losses counts the tasks that were lost with each run, and lastLoss tells of the last.
	losses   map[record.Key]int
	lastLoss string
	// shared tells that the folder also has tasks that work on another plan.
	shared bool
}

// follower follows a submitted task.
type follower struct {
	problems task
	offset   int64
	// ended tells that the last look found the task over.
	ended bool
}

// step merges new results, deals with the tasks that are over, and submits what there is room for.
// The states must be older than the results that it reads, or a task could seem lost.
func (w *watch) step(ctx context.Context, states map[taskID]state) error {
	var lost []plan.Problem
	byName := func(a, b taskID) int { return cmp.Or(cmp.Compare(a.array, b.array), a.index-b.index) }
	for _, id := range slices.SortedFunc(maps.Keys(w.tasks), byName) {
		t, s := w.tasks[id], states[id]
		if s.name == "PENDING" {
			continue
		}
		if err := w.merge(id); err != nil {
			return err
		}
		switch {
		case len(w.unfinished(t.problems)) == 0:
			delete(w.tasks, id)
		case !s.active() && t.ended:
			// Only at the second look, because a shared file system may be late with the last line.
			lost = append(lost, w.lose(id, s)...)
		default:
			t.ended = !s.active()
		}
	}
	w.waiting = append(w.waiting, batch(lost)...)
	err := w.submit(ctx)
	w.sink.Status(w.status(states))
	return err
}

func (w *watch) merge(id taskID) error {
	t := w.tasks[id]
	records, offset, err := readResults(w.folder.results(id), t.offset)
	if err != nil {
		return err
	}
	t.offset = offset
	return w.store(records)
}

func (w *watch) store(records []record.Record) error {
	for i := range records {
		delete(w.missing, records[i].Key())
	}
	return w.sink.Store(records)
}

func (w *watch) unfinished(problems []plan.Problem) []plan.Problem {
	return plan.Without(problems, func(key record.Key) bool { return !w.missing[key] })
}

// lose drops a task that ended too soon, and returns the runs that get another attempt.
func (w *watch) lose(id taskID, last state) []plan.Problem {
	w.lastLoss = "The last task left the queue"
	if last.name != "" {
		w.lastLoss = "The last task ended as " + last.name
	}
	if output, err := os.ReadFile(w.folder.log(id)); err != nil {
		w.lastLoss += fmt.Sprintf(" and wrote no log: can the nodes reach %s?", w.folder)
	} else {
		const most = 500
		w.lastLoss += fmt.Sprintf(". Its log is %s\n%s", w.folder.log(id), output[max(0, len(output)-most):])
	}
	w.lastLoss = strings.TrimSpace(w.lastLoss)
	problems := w.tasks[id].problems
	delete(w.tasks, id)
	return plan.Without(w.unfinished(problems), func(key record.Key) bool {
		w.losses[key]++
		return w.losses[key] >= mostAttempts
	})
}

// submit sends waiting tasks to Slurm until none is left or a limit is reached.
func (w *watch) submit(ctx context.Context) error {
	size := max(w.limits.array, 1)
	for {
		count := min(len(w.waiting), size, w.limits.queued-len(w.tasks))
		if count <= 0 || w.cancelled() {
			return nil
		}
		err := w.submitArray(ctx, w.waiting[:count])
		switch {
		case err == nil:
			w.waiting = w.waiting[count:]
		case !overSubmitLimit(err):
			return err
		case count > 1:
			size = count / 2
		case len(w.tasks) == 0:
			// None of our tasks will make room by ending.
			return err
		default:
			w.limits.queued = len(w.tasks)
		}
	}
}

func (w *watch) submitArray(ctx context.Context, tasks []task) error {
	name, err := w.folder.writeArray(w.Program, tasks)
	if err != nil {
		return err
	}
	args := append(resources(tasks, w.Options), "--output=/dev/null")
	args = append(append(args, w.Options...), "--no-requeue", "--job-name="+name, "--chdir="+w.folder.path(name))
	if w.limits.array > 0 {
		args = append(args, fmt.Sprintf("--array=0-%d", len(tasks)-1))
	}
	if _, err := call(ctx, "sbatch", append(args, w.folder.path(name, scriptFile))...); err != nil {
		// After any other error, such as a time-out, the job may be in the queue, and the next call must find it.
		if overSubmitLimit(err) {
			_ = os.RemoveAll(w.folder.path(name))
		}
		return err
	}
	for i, t := range tasks {
		w.tasks[taskID{name, i}] = &follower{problems: t}
	}
	return nil
}

func (w *watch) status(states map[taskID]state) string {
	running, reasons := 0, map[string]bool{}
	for id := range w.tasks {
		switch s := states[id]; {
		case s.name == "RUNNING":
			running++
		case s.name == "PENDING" && s.reason != "None":
			reasons[s.reason] = true
		}
	}
	status := fmt.Sprintf("Slurm tasks: %d running, %d waiting", running, len(w.tasks)-running+len(w.waiting))
	if len(reasons) > 0 {
		status += " (" + strings.Join(slices.Sorted(maps.Keys(reasons)), ", ") + ")"
	}
	return status
}
