package experiment

import (
	"os"

	"enpac/engine/experiment/internal/slurm"
	"enpac/engine/experiment/internal/worker"
)

// canServe records that ServeIfWorker was called, so that it is safe to start this program as a worker.
var canServe bool

// ServeIfWorker is the entry point of worker processes. Call it first in main or TestMain. If Run started
// this process, it makes the runs that it is given and exits. Otherwise it returns at once.
//
// A program that does not call it is never started again. Run then makes local runs in the calling
// process, where running out of memory ends the program, and has Slurm start the enpac on the PATH.
func ServeIfWorker() {
	switch os.Getenv(worker.RoleVariable) {
	case worker.Role:
		worker.Serve()
	case slurm.Role:
		slurm.Serve()
	}
	canServe = true
}

// Machine names this host's system and processor, as Record.Machine does.
func Machine() string { return worker.Machine() }
