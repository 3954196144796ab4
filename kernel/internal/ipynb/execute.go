package ipynb

import (
	"context"
	"fmt"
	"io"
	"strings"

	"enpac/kernel/internal/jupyter"
)

// Run says how to execute a notebook. Any field may be left out.
type Run struct {
	// Params are recorded in the notebook. It is the session that expands them.
	Params map[string]string
	// Transcript gets the text of each cell's outputs when the cell ends.
	Transcript io.Writer
	// Progress is told of the start of each cell, and the text of each update that it makes.
	Progress func(cell, cells int, text string)
	// Environment is a command that shows what it takes to repeat the run. A report ends with its output.
	Environment string
}

// CellError says which cell stopped a notebook. Cells count from 1, Markdown cells too.
type CellError struct {
	notebook string
	cell     int
	text     string
}

func (e *CellError) Error() string {
	return fmt.Sprintf("%s, cell %d:\n%s", e.notebook, e.cell, e.text)
}

// Execute runs the code cells in order and replaces their outputs. A cell that
// fails gives a *CellError, and leaves those after it without output. As in
// Jupyter's own tools, a cell tagged raises-exception may fail, and one tagged
// skip-execution is not run.
func (n *Notebook) Execute(ctx context.Context, session jupyter.Session, run Run) error {
	language := session.Language()
	if n.kernel.Name != "" && n.kernel.Name != language.Name && !strings.EqualFold(n.kernel.Language, language.Name) {
		return fmt.Errorf("%s is a notebook for the kernel %q, not for %s", n.name, n.kernel.Name, language.Name)
	}
	n.metadata.set("language_info", language)
	n.params = run.Params
	delete(n.metadata, language.Name+"_parameters")
	if len(run.Params) > 0 {
		n.metadata.set(language.Name+"_parameters", run.Params)
	}

	var stopped error
	count := 0
	for i, c := range n.cells {
		if c.Type != "code" {
			continue
		}
		c.count, c.outputs = 0, nil
		if stopped == nil && c.executable() {
			count++
			c.count = count
			stopped = n.executeCell(ctx, session, i, run)
		}
		c.storeOutputs()
	}
	if run.Environment != "" {
		out := &recorder{live: func(string) {}}
		failure := jupyter.Execute(context.WithoutCancel(ctx), session, run.Environment, out)
		n.environment = out.close()
		if failure != nil {
			n.environment = append(n.environment, &output{failure: failure})
		}
	}
	return stopped
}

func (c *cell) executable() bool {
	return c.Type == "code" && !c.tagged("skip-execution") && strings.TrimSpace(string(c.Source)) != ""
}

func (n *Notebook) executeCell(ctx context.Context, session jupyter.Session, index int, run Run) error {
	c := n.cells[index]
	out := &recorder{live: func(text string) {
		if run.Progress != nil {
			run.Progress(index+1, len(n.cells), text)
		}
	}}
	out.live("")
	var failure *jupyter.Error
	if ctx.Err() == nil {
		failure = jupyter.Execute(ctx, session, string(c.Source), out)
	}
	if failure == nil && ctx.Err() != nil { // what the cell showed may be cut short
		failure = jupyter.Interrupted()
	}
	c.outputs = out.close()
	shown := c.outputs
	var stopped error
	if failure != nil {
		last := &output{failure: failure}
		c.outputs = append(c.outputs, last)
		if c.tagged("raises-exception") && ctx.Err() == nil {
			shown = c.outputs
		} else {
			stopped = &CellError{n.name, index + 1, last.text()}
		}
	}
	for _, o := range shown {
		if text := strings.TrimRight(o.text(), "\n"); text != "" && run.Transcript != nil {
			fmt.Fprintln(run.Transcript, text)
		}
	}
	return stopped
}

func (c *cell) storeOutputs() {
	stored := make([]object, len(c.outputs))
	for i, o := range c.outputs {
		stored[i] = o.stored()
	}
	c.fields.set("outputs", stored)
	c.fields.set("execution_count", nil)
	if c.count > 0 {
		c.fields.set("execution_count", c.count)
	}
}
