// Package notebooks holds the executed notebooks, which are the manual by example.
package notebooks

import "embed"

// Files has each notebook under its file name, and the recorded runs of the paper's experiments.
//
//go:embed *.ipynb paper-runs/*.jsonl.gz
var Files embed.FS
