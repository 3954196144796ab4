package study_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/experiment"
)

func compare(t *testing.T, options ...string) ([]experiment.Record, error) {
	typed, err := engine.LoadText(t.Context(), "typed", "pl crit0 (1)\ntr t crit0 -> crit0")
	if err != nil {
		t.Fatal(err)
	}
	spec := experiment.NewSpec(engine.DefaultOptions())
	spec.Dir, spec.Loaded = t.TempDir(), []experiment.Net{{Name: "typed", Model: typed}}
	for _, option := range append(options, "nets=example:mutex,typed", "formulas=G F crit0", "presets=ori,dyn+drw", "journal=runs.jsonl") {
		key, value, _ := strings.Cut(option, "=")
		if err := spec.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	report, err := experiment.Run(t.Context(), spec, nil)
	if err != nil {
		return nil, err
	}
	return report.Records, nil
}

func mustCompare(t *testing.T, options ...string) []experiment.Record {
	records, err := compare(t, options...)
	if err != nil || len(records) != 4 {
		t.Fatalf("%d records, %v", len(records), err)
	}
	for _, r := range records {
		if r.Validate() != nil || !r.Solved() || (r.Verdict == engine.True) != (r.Net == "typed") ||
			r.Seconds <= 0 || r.Markings == 0 || r.Version == "" || r.Node == "" || r.Finished.IsZero() {
			t.Errorf("with %v: %+v", options, r)
		}
	}
	return records
}

func TestRunsHereAndOnSlurmAgree(t *testing.T) {
	local := mustCompare(t)
	mustCompare(t, "jobs=2")
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for Slurm needs a Unix shell")
	}
	slurm := t.TempDir()
	for name, script := range map[string]string{"scontrol": "echo MaxArraySize = 0", "squeue": "", "sbatch": `
		for arg; do case $arg in --chdir=*) cd "${arg#*=}" ;; esac; done
		/bin/sh "$arg"`} {
		if err := os.WriteFile(filepath.Join(slurm, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", slurm+":"+os.Getenv("ENPAC_FOLDER"))
	for i, r := range mustCompare(t, "on=slurm") {
		if l := local[i]; r.NetHash != l.NetHash || r.FormulaHash != l.FormulaHash || r.Settings != l.Settings ||
			r.ProductStates != l.ProductStates || r.MemoryBytes != l.MemoryBytes || r.Techniques != l.Techniques {
			t.Errorf("on Slurm %+v\nlocally  %+v", r, l)
		}
	}

	// Without an installed enpac there is nothing that Slurm could start, and the error must say what to do.
	t.Setenv("PATH", slurm)
	if _, err := compare(t, "on=slurm"); err == nil || !strings.Contains(err.Error(), "ServeIfWorker") {
		t.Error(err)
	}
}
