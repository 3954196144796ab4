//go:build unix

package experiment_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/experiment"
)

// mockSlurm stands in for what a cluster without accounting cannot be made to do. Its sbatch logs the
// size of each array, and then runs body with $last set to the last index, in the job's folder.
func mockSlurm(t *testing.T, config, body string) (sizes func() string) {
	bin := t.TempDir()
	write(t, bin, "scontrol", "#!/bin/sh\necho '"+config+"'\n")
	// A body may leave commands for squeue in the file queue.
	write(t, bin, "squeue", "#!/bin/sh\nif [ -e \"${0%/*}/queue\" ]; then . \"${0%/*}/queue\"; fi\n")
	write(t, bin, "sbatch", `#!/bin/sh
last=0
for arg; do
	case $arg in
	--array=*) last=${arg##*-} ;;
	--chdir=*) cd "${arg#*=}" ;;
	esac
done
printf '%s ' $((last + 1)) >>"${0%/*}/sizes"
`+body)
	t.Setenv("PATH", bin)
	return func() string {
		text, _ := os.ReadFile(filepath.Join(bin, "sizes"))
		return strings.TrimSpace(string(text))
	}
}

const runTasks = `while [ $last -ge 0 ]; do SLURM_ARRAY_TASK_ID=$last /bin/sh job.sh; last=$((last - 1)); done`

func fourTasks(t *testing.T) experiment.Spec {
	return specIn(t, t.TempDir(), "nets=example:mutex", "formulas=crit0,crit1,idle0,idle1", "presets=ori", "on=slurm", "journal=j")
}

func TestClusterLimitsAreKept(t *testing.T) {
	const overLimit = `if [ $last -ge 2 ]; then echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1; fi; `
	for _, c := range []struct{ config, body, want string }{
		{"", overLimit + runTasks, "4 2 2"},
		{"MaxArraySize = 100\nSchedulerParameters = defer,max_array_tasks=3", runTasks, "3 1"},
		{"MaxArraySize = 0", `case "$*" in *--array*) exit 1 ;; esac; /bin/sh job.sh`, "1 1 1 1"},
		{"MaxJobCount = 8", runTasks, "2 2"},
	} {
		sizes := mockSlurm(t, c.config, c.body)
		if run(t, fourTasks(t)); sizes() != c.want {
			t.Errorf("with %q the arrays have the sizes %s, want %s", c.config, sizes(), c.want)
		}
	}
}

func TestLostTasksAreSubmittedThreeTimes(t *testing.T) {
	// Task 0 of each array never starts.
	sizes := mockSlurm(t, "", strings.Replace(runTasks, "-ge", "-gt", 1))
	report, err := experiment.Run(t.Context(), fourTasks(t), nil)
	wantText(t, err, "after 3 attempts, runs are still missing: 1. The last task left the queue and wrote no log: can the nodes reach")
	if sizes() != "4 1 1" || len(report.Records) != 3 {
		t.Errorf("arrays of %s made %d runs", sizes(), len(report.Records))
	}
}

func TestAFullQueueWithNoTaskOfOursIsAnError(t *testing.T) {
	mockSlurm(t, "", "echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2; exit 1")
	_, err := experiment.Run(t.Context(), fourTasks(t), nil)
	wantText(t, err, "sbatch: error: AssocMaxSubmitJobLimit")
}

func TestSbatchIsMissing(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	spec := fourTasks(t)
	_, err := experiment.Run(t.Context(), spec, nil)
	wantText(t, err, `"sbatch": executable file not found in $PATH: this needs a host that can submit`)

	check(t, spec.Set("on", "local"))
	run(t, spec)
	check(t, spec.Set("on", "slurm"))
	if report := run(t, spec); report.Reused != 4 {
		t.Errorf("a complete journal gives %d runs", report.Reused)
	}
}

func TestAnUnansweredSbatchMakesEachRunOnce(t *testing.T) {
	const (
		firstTime = `if [ ! -e ../failed ]; then : >../failed; `
		timeOut   = `; echo 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation' >&2; exit 1; fi; `
		// The job is pending at three polls, and runs during the fourth.
		queued = `echo "cd '$PWD'; last=$last; "'for n in 1 2 3; do [ -e $n.poll ] || { : >$n.poll; for i in 0 1 2 3; do echo "${PWD##*/}|$i|PENDING|None"; done; exit; }; done; ` +
			runTasks + `; exit 0' >"${0%/*}/queue"`
	)
	for name, c := range map[string]struct{ meanwhile, want string }{
		"not submitted":     {":", "4 4"},
		"in the queue":      {queued, "4"},
		"run and forgotten": {runTasks, "4"},
	} {
		sizes, spec := mockSlurm(t, "", firstTime+c.meanwhile+timeOut+runTasks), fourTasks(t)
		if run(t, spec); sizes() != c.want {
			t.Errorf("%s: the arrays have the sizes %s, want %s", name, sizes(), c.want)
		}
		wantEachRunOnce(t, filepath.Join(spec.Dir, "j"), 4)
	}
}

func TestALateTaskOnAnAbandonedNetDoesNotReplaceTheRestoredOne(t *testing.T) {
	dir := t.TempDir()
	journal := filepath.Join(dir, "j")
	// The net is in memory, so the late task still runs on the edited one.
	spec := func(text string, options ...string) experiment.Spec {
		model, err := engine.LoadText(t.Context(), "n", text)
		check(t, err)
		spec := specIn(t, dir, append([]string{"formulas=G p", "presets=ori", "journal=j"}, options...)...)
		spec.Current = &experiment.Net{Model: model}
		return spec
	}
	run(t, spec(staying))

	sizes := mockSlurm(t, "", `echo "echo '${PWD##*/}|0|PENDING|None'" >"${0%/*}/queue"`)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	_, err := experiment.Run(ctx, spec(leaving, "on=slurm"), func(p experiment.Progress) {
		if strings.Contains(p.Phase, "1 waiting") {
			interrupt()
		}
	})
	wantText(t, err, "context canceled")
	run(t, spec(staying))
	scripts, _ := filepath.Glob(journal + ".slurm/*/job.sh")
	late := exec.Command("/bin/sh", "job.sh")
	late.Dir = filepath.Dir(scripts[0])
	check(t, late.Run())
	wantVerdicts(t, read(t, journal), "n G p ori TRUE")
	run(t, spec(staying, "formulas=F p"))
	wantVerdicts(t, read(t, journal), "n G p ori TRUE; n F p ori TRUE")

	if report := run(t, spec(leaving, "on=slurm")); report.Reused != 1 || sizes() != "1" {
		t.Errorf("going back to the edit reuses %d runs, after arrays of %s", report.Reused, sizes())
	}
	wantVerdicts(t, read(t, journal), "n G p ori FALSE; n F p ori TRUE")
	wantText(t, read(t, journal).Warnings, "G p and F p were run on different nets that are both called n")
}
