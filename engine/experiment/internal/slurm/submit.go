// Submitting can fail in three ways. A limit on the number of jobs makes us submit fewer at a time. A
// controller that does not answer makes us wait, and check whether it took the array before we try again.
// Anything else is a rejection, which ends the experiment.

package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// unconfirmedArray is an array for which sbatch got no answer. It may or may not be in the queue.
type unconfirmedArray struct {
	name string
	// size is the number of its tasks, which are still the first of tracker.waiting.
	size int
	// polls counts the answers of squeue that did not show it.
	polls int
	err   error
}

// submit sends waiting tasks to Slurm until none is left, a limit is reached or Slurm does not answer.
func (tr *tracker) submit(ctx context.Context) error {
	size := max(tr.limits.array, 1)
	for tr.unconfirmed == nil {
		count := min(len(tr.waiting), size, tr.limits.queued-len(tr.tasks))
		if count <= 0 || tr.cancelled() {
			return nil
		}
		name, err := tr.folder.writeArray(tr.Program, tr.waiting[:count])
		if err != nil {
			return err
		}
		err = tr.sbatch(ctx, name, tr.waiting[:count])
		switch {
		case err == nil:
			tr.track(name, count)
		case unanswered(err):
			tr.unconfirmed = &unconfirmedArray{name: name, size: count, err: err}
			if tr.outageStart.IsZero() {
				tr.outageStart = time.Now()
			}
		case !overSubmitLimit(err):
			// The array's folder stays: after an interrupt the job may be in the queue, and the next call must find it.
			return err
		default:
			_ = os.RemoveAll(tr.folder.path(name))
			size = count / 2
			if count == 1 {
				if len(tr.tasks) == 0 {
					// None of our tasks will make room by ending.
					return err
				}
				tr.limits.queued = len(tr.tasks)
			}
		}
	}
	return nil
}

func (tr *tracker) sbatch(ctx context.Context, name string, tasks []task) error {
	args := append(resources(tasks, tr.Options), "--output=/dev/null")
	args = append(append(args, tr.Options...), "--no-requeue", "--job-name="+name, "--chdir="+tr.folder.path(name))
	if tr.limits.array > 0 {
		args = append(args, fmt.Sprintf("--array=0-%d", len(tasks)-1))
	}
	_, err := call(ctx, "sbatch", append(args, tr.folder.path(name, scriptFile))...)
	return err
}

// track records that Slurm has taken the first count waiting tasks, as the array called name.
func (tr *tracker) track(name string, count int) {
	for i, t := range tr.waiting[:count] {
		tr.tasks[taskID{name, i}] = &submittedTask{problems: t}
	}
	tr.waiting, tr.unconfirmed, tr.outageStart = tr.waiting[count:], nil, time.Time{}
}

// confirm finds out whether Slurm took the unconfirmed array. If two polls show no sign
// of it, its tasks are to be submitted again, unless the outage has lasted too long.
func (tr *tracker) confirm(states map[taskID]state) error {
	array := tr.unconfirmed
	if array == nil {
		return nil
	}
	if tr.wasTaken(array, states) {
		tr.track(array.name, array.size)
		return nil
	}
	array.polls++
	if array.polls < 2 {
		return nil
	}
	// If the controller takes the job even later, its tasks find no folder, and so make no run twice.
	_ = os.RemoveAll(tr.folder.path(array.name))
	tr.unconfirmed = nil
	if time.Since(tr.outageStart) > longestOutage {
		return fmt.Errorf("no job could be submitted for %.0f minutes: %w", longestOutage.Minutes(), array.err)
	}
	return nil
}

func (tr *tracker) wasTaken(array *unconfirmedArray, states map[taskID]state) bool {
	for id := range states {
		if id.array == array.name {
			return true
		}
	}
	// Slurm may have run the tasks and forgotten them during the outage.
	entries, _ := os.ReadDir(tr.folder.path(array.name))
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return filepath.Ext(entry.Name()) == ".log" })
}
