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

// patience is how long squeue may fail once it has answered, as while the controller restarts.
const patience = 15 * time.Minute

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
	w := &watch{
		Cluster: c, folder: f, sink: sink, limits: readLimits(ctx),
		tasks: map[taskID]*follower{}, missing: map[record.Key]bool{}, losses: map[record.Key]int{},
	}
	if err := w.attach(ctx, problems); err != nil {
		return err
	}
	return w.follow(ctx)
}

func (w *watch) follow(ctx context.Context) error {
	start := time.Now()
	var answered time.Time
	for {
		states, err := queue(ctx)
		switch {
		case w.cancelled():
			return w.cancel(ctx)
		case err == nil:
			answered = time.Now()
			if err := w.step(ctx, states); err != nil {
				return err
			}
			if len(w.tasks)+len(w.waiting) == 0 {
				return w.finish()
			}
		case ctx.Err() != nil || time.Since(answered) > patience:
			return err
		default:
			w.sink.Status(fmt.Sprint("waiting for Slurm: ", err))
		}
		// Each look costs the controller something, so a long experiment looks seldom.
		const tick = 100 * time.Millisecond
		for wait := min(time.Since(start)/8, 30*time.Second); wait >= 0 && !w.cancelled(); wait -= tick {
			if !worker.Sleep(ctx, tick) {
				return context.Cause(ctx)
			}
		}
	}
}

func (w *watch) cancelled() bool {
	_, err := os.Stat(w.folder.cancelMark())
	return err == nil
}

// cancel stops the tasks too, because some may have been submitted while Cancel was at work.
func (w *watch) cancel(ctx context.Context) error {
	_, err := w.folder.cancelTasks(ctx)
	for id := range w.tasks {
		err = errors.Join(err, w.merge(id))
	}
	return errors.Join(ErrCancelled, err)
}

// finish clears the folder away, unless its logs or the tasks of another plan are still of use.
func (w *watch) finish() error {
	if len(w.missing) > 0 {
		return fmt.Errorf("after %d attempts, runs are still missing: %d. %s", mostAttempts, len(w.missing), w.lastLoss)
	}
	if !w.shared {
		// On NFS this fails while a task that has just ended still has its program open.
		_ = os.RemoveAll(string(w.folder))
	}
	return nil
}
