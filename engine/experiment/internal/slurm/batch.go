package slurm

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/worker"
)

// task is what one job does. All runs of a problem are in one task, and so on one node.
type task []plan.Problem

const (
	// longestTask bounds the seconds of a task's runs if all time out, unless one problem takes more.
	longestTask = 30 * 60
	// fewestTasks spreads a small experiment over several nodes.
	fewestTasks = 8
	// loadAllowance is the seconds given to start up, and again for each net.
	loadAllowance = 120
)

// worstSeconds is how long a problem takes if each run times out: infinite if one has no timeout.
func worstSeconds(p plan.Problem) float64 {
	seconds := 0.0
	for _, run := range p.Runs {
		if run.Config.Timeout == 0 {
			return math.Inf(1)
		}
		// The extra second is for returning memory to the system between runs.
		seconds += (run.Config.Timeout + time.Second).Seconds()
	}
	return seconds
}

// batch packs problems into tasks in their order, which keeps those of one net together.
func batch(problems []plan.Problem) []task {
	total := 0.0
	for _, p := range problems {
		total += worstSeconds(p)
	}
	budget := min(longestTask, total/fewestTasks)
	var tasks []task
	used := 0.0
	for _, p := range problems {
		used += worstSeconds(p)
		if len(tasks) == 0 || used > budget {
			tasks, used = append(tasks, nil), worstSeconds(p)
		}
		tasks[len(tasks)-1] = append(tasks[len(tasks)-1], p)
	}
	return tasks
}

// resources returns the sbatch options that suffice for the largest of the tasks.
// It omits --mem if the user gave --mem-per-cpu or the like, because Slurm refuses both together.
func resources(tasks []task, userOptions []string) []string {
	var seconds float64
	var memory int64
	threads := 1
	for _, t := range tasks {
		needed, nets := float64(loadAllowance), map[string]bool{}
		for _, p := range t {
			needed += worstSeconds(p)
			nets[p.Net.Hash] = true
			for _, run := range p.Runs {
				memory, threads = max(memory, run.Config.Memory), max(threads, run.Config.Threads)
			}
		}
		// A problem must fit even if all its runs hang; a later attempt has it in a task of its own.
		needed += float64(len(nets)*loadAllowance) + float64(len(t[0].Runs))*worker.Grace(t[0].Runs[0].Config.Timeout).Seconds()
		seconds = max(seconds, needed)
	}
	options := []string{"--nodes=1", "--ntasks=1", fmt.Sprintf("--cpus-per-task=%d", threads)}
	if !math.IsInf(seconds, 1) {
		options = append(options, fmt.Sprintf("--time=%.0f", math.Ceil(seconds/60)))
	}
	if memory > 0 && !slices.ContainsFunc(userOptions, func(o string) bool { return strings.HasPrefix(o, "--mem-per-") }) {
		// The limit is on the search alone. The net and the Go runtime come on top.
		const netMegabytes = 1024
		options = append(options, fmt.Sprintf("--mem=%dM", (memory+memory/4)>>20+netMegabytes))
	}
	return options
}
