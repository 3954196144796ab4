package slurm

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"time"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
	"enpac/engine/experiment/internal/worker"
)

// Cluster is the executor for Slurm. Its caller must hold the lock of the journal.
type Cluster struct {
	Journal string
	// Program is copied for the nodes, and must call Serve.
	Program plan.Program
	// Options are further arguments of sbatch. They override the resources that we ask for.
	Options []string
}

// longestOutage is how long squeue or sbatch may fail once Slurm has answered, as while the controller restarts.
const longestOutage = 15 * time.Minute

// Execute implements plan.Executor. It takes over the tasks that an earlier call left, and
// leaves its own running when ctx ends. The sink may get runs of other plans, and some twice.
func (c Cluster) Execute(ctx context.Context, problems []plan.Problem, sink plan.Sink) error {
	f, err := folderOf(c.Journal)
	if err != nil {
		return err
	}
	arrays, err := f.arrays()
	if err != nil || len(problems)+len(arrays) == 0 {
		return err
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		if len(problems) == 0 {
			// A finished experiment can be read anywhere.
			return nil
		}
		return notFound(err)
	}
	if err := os.Remove(f.cancelMark()); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	tr := &tracker{
		Cluster: c, folder: f, sink: sink, limits: readLimits(ctx),
		tasks: map[taskID]*submittedTask{}, missing: map[record.Key]bool{}, losses: map[record.Key]int{},
	}
	if err := tr.attach(ctx, problems); err != nil {
		return err
	}
	return tr.follow(ctx)
}

func (tr *tracker) follow(ctx context.Context) error {
	start := time.Now()
	// attach has just asked squeue if there were tasks to take over. If there were none, a first failure is final.
	var answered time.Time
	if len(tr.tasks) > 0 {
		answered = start
	}
	for {
		states, err := queue(ctx)
		switch {
		case tr.cancelled():
			return tr.cancel(ctx)
		case err == nil:
			answered = time.Now()
			if err := tr.step(ctx, states); err != nil {
				return err
			}
			if len(tr.tasks)+len(tr.waiting) == 0 {
				return tr.finish()
			}
		case ctx.Err() != nil || time.Since(answered) > longestOutage:
			return err
		default:
			tr.sink.Status(fmt.Sprint("waiting for Slurm: ", err))
		}
		// Polling loads the controller, so the interval grows with the age of the experiment.
		const tick = 100 * time.Millisecond
		for wait := min(time.Since(start)/8, 30*time.Second); wait >= 0 && !tr.cancelled(); wait -= tick {
			if !worker.Sleep(ctx, tick) {
				return context.Cause(ctx)
			}
		}
	}
}

func (tr *tracker) cancelled() bool {
	_, err := os.Stat(tr.folder.cancelMark())
	return err == nil
}

// cancel stops the tasks too, because some may have been submitted while Cancel was at work.
func (tr *tracker) cancel(ctx context.Context) error {
	_, err := tr.folder.cancelTasks(ctx)
	for id := range tr.tasks {
		err = errors.Join(err, tr.merge(id))
	}
	return errors.Join(ErrCancelled, err)
}

// finish removes the folder, unless runs are missing or tasks of another experiment still use it.
func (tr *tracker) finish() error {
	if len(tr.missing) > 0 {
		return fmt.Errorf("after %d attempts, runs are still missing: %d. %s", mostAttempts, len(tr.missing), tr.lastLoss)
	}
	if !tr.shared {
		// On NFS this fails while a task that has just ended still has its program open.
		_ = os.RemoveAll(string(tr.folder))
	}
	return nil
}
