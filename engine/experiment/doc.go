// Package experiment runs formulas on nets under several presets, and records each run.
//
// Make a Spec, change it with Set, and pass it to Run, which makes the runs on this machine or on a
// Slurm cluster. Call ServeIfWorker at the start of main to have them made in processes of their own.
package experiment
