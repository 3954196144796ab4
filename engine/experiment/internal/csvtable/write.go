package csvtable

import (
	"encoding/csv"
	"io"

	"enpac/engine/experiment/internal/record"
)

// Write writes a heading and one row for each record.
func Write(w io.Writer, records []record.Record) error {
	out := csv.NewWriter(w)
	all := columns()
	cells := make([]string, len(all))
	for i, c := range all {
		cells[i] = c.names[0]
	}
	if err := out.Write(cells); err != nil {
		return err
	}
	for r := range records {
		for i, c := range all {
			cells[i] = c.get(&records[r])
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
