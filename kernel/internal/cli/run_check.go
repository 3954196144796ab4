package cli

import (
	"fmt"
	"io"
	"maps"
	"strings"

	"enpac/kernel/internal/ipynb"
	"enpac/kernel/internal/recheck"
	"enpac/kernel/internal/render"
)

// storedRun returns a notebook's outputs, and the parameters to repeat them with: its own, unless others are given.
func storedRun(notebook *ipynb.Notebook, given map[string]string) ([]ipynb.CellText, map[string]string, error) {
	stored, err := notebook.StoredParams()
	if err != nil {
		return nil, nil, err
	}
	params := map[string]string{}
	maps.Copy(params, stored)
	maps.Copy(params, given)
	texts, err := notebook.Texts()
	return texts, params, err
}

// compareOutputs lists the cells whose results differ from the stored ones, and returns an error if there are any.
func compareOutputs(w io.Writer, path string, stored []ipynb.CellText, executed *ipynb.Notebook) error {
	now, err := executed.Texts()
	if err != nil {
		return err
	}
	differing, ran := 0, 0
	var cells recheck.Notebook
	for i, cell := range now {
		// A failure leaves the cells after it unrun, and is reported by itself.
		if !cell.Ran {
			continue
		}
		ran++
		differences := []string{"the notebook has no stored output for it"}
		if stored[i].Ran {
			differences = cells.Differences(cell.Source, stored[i].Outputs, cell.Outputs)
		}
		if len(differences) == 0 {
			continue
		}
		differing++
		first, _, _ := strings.Cut(strings.TrimSpace(cell.Source), "\n")
		fmt.Fprintf(w, "cell %d differs: %s\n", cell.Number, render.Plain(render.Clip(first, 80)).Text)
		for _, line := range differences {
			fmt.Fprintf(w, "  %s\n", render.Plain(render.Clip(line, 300)).Text)
		}
	}
	switch {
	case differing > 0:
		return fmt.Errorf("%s: other results than the stored ones in %d of %s; to store the new ones, use --out without --check", path, differing, render.Count(ran, "cell"))
	case ran == len(now):
		fmt.Fprintf(w, "%s: the same results in %s\n", path, render.Count(ran, "cell"))
	}
	return nil
}
