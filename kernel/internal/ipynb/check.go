package ipynb

import (
	"encoding/json"
	"fmt"
	"strings"

	"enpac/kernel/internal/jupyter"
)

// CellText is a code cell, with its outputs as plain text.
type CellText struct {
	// Number counts from 1, Markdown cells too.
	Number int
	Source string
	// Ran is false if the cell has neither a count nor an output.
	Ran     bool
	Outputs []string
}

// Texts returns the code cells that Execute would run, with the outputs that the notebook holds now.
func (n *Notebook) Texts() ([]CellText, error) {
	var texts []CellText
	for i, c := range n.cells {
		if !c.executable() {
			continue
		}
		var outputs []struct {
			Text      lines
			Traceback []string
			Data      struct {
				Text lines `json:"text/plain"`
			}
		}
		if stored := c.fields["outputs"]; stored != nil && json.Unmarshal(stored, &outputs) != nil {
			return nil, fmt.Errorf("%s, cell %d: its stored outputs are not those of a notebook", n.name, i+1)
		}
		count := string(c.fields["execution_count"])
		text := CellText{Number: i + 1, Source: string(c.Source), Ran: len(outputs) > 0 || count != "" && strings.TrimSpace(count) != "null"}
		for _, o := range outputs {
			text.Outputs = append(text.Outputs, string(o.Text+o.Data.Text)+jupyter.PlainText(o.Traceback))
		}
		texts = append(texts, text)
	}
	return texts, nil
}

// StoredParams returns the parameters with which enpac run made the stored outputs.
func (n *Notebook) StoredParams() (map[string]string, error) {
	var params map[string]string
	if stored := n.metadata["enpac_parameters"]; stored != nil && json.Unmarshal(stored, &params) != nil {
		return nil, fmt.Errorf("%s: enpac_parameters in its metadata must have a text for each name", n.name)
	}
	return params, nil
}
