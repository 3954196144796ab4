// Command enpac checks LTL formulas on Petri nets, from a shell or as a Jupyter kernel.
package main

import (
	"os"

	"enpac/engine/experiment"
	"enpac/kernel"
)

func main() {
	experiment.ServeIfWorker()
	os.Exit(kernel.Main(os.Args[1:], os.Stdout, os.Stderr))
}
