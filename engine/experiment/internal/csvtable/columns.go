// Package csvtable writes records as CSV, and reads tables that enpac, a spreadsheet or another tool wrote.
// It detects the separator, the heading and the decimal mark. A value that could be read in two ways is
// an error that names its line.
package csvtable

import (
	"strconv"
	"time"

	"enpac/engine"
	"enpac/engine/experiment/internal/record"
	"enpac/internal/csvtext"
)

// column ties a heading to a field. The first of its names is the one that we write.
type column struct {
	names []string
	get   func(*record.Record) string
	set   func(r *record.Record, cell string, style numberStyle) error
	// fractional marks a column whose cells can show which decimal mark the file uses.
	fractional bool
}

func columns() []column {
	type row = record.Record
	return []column{
		text(func(r *row) *string { return &r.Net }, "net", "instance", "model"),
		text(func(r *row) *string { return &r.Formula }, "formula", "property"),
		text(func(r *row) *string { return &r.Preset }, "preset", "tool", "configuration"),
		whole(func(r *row) *int { return &r.Repeat }, "repeat"),
		verdictColumn(),
		text(func(r *row) *record.Outcome { return &r.Outcome }, "outcome"),
		text(func(r *row) *string { return &r.Reason }, "reason"),
		fraction(func(r *row) *float64 { return &r.Seconds }, "seconds", "time", "time_s", "time_seconds"),
		whole(func(r *row) *int { return &r.Timings }, "timings"),
		fraction(func(r *row) *float64 { return &r.LoadSeconds }, "load_seconds"),
		whole(func(r *row) *int64 { return &r.Markings }, "markings"),
		whole(func(r *row) *int64 { return &r.ProductStates }, "product_states", "states"),
		whole(func(r *row) *int64 { return &r.ProductEdges }, "product_edges"),
		whole(func(r *row) *int64 { return &r.MemoryBytes }, "memory_bytes"),
		whole(func(r *row) *int64 { return &r.PeakRSSBytes }, "peak_rss_bytes"),
		text(func(r *row) *engine.Encoding { return &r.Encoding }, "encoding"),
		text(func(r *row) *string { return &r.Techniques }, "techniques"),
		fraction(func(r *row) *float64 { return &r.TimeoutSeconds }, "timeout_seconds", "timeout"),
		whole(func(r *row) *int64 { return &r.MemoryLimitBytes }, "memory_limit_bytes"),
		text(func(r *row) *string { return &r.Settings }, "settings"),
		text(func(r *row) *string { return &r.NetHash }, "net_hash"),
		text(func(r *row) *string { return &r.FormulaHash }, "formula_hash"),
		text(func(r *row) *string { return &r.Version }, "version"),
		text(func(r *row) *string { return &r.Node }, "node"),
		text(func(r *row) *string { return &r.Machine }, "machine"),
		// readDates reads this column.
		{names: []string{"finished"}, get: getFinished},
		fraction(func(r *row) *float64 { return &r.NoiseSeconds }, "noise_seconds"),
		text(func(r *row) *string { return &r.Fairness }, "fairness"),
		valueColumn(),
		flag(func(r *row) *bool { return &r.MayVary }, "may_vary"),
	}
}

func text[T ~string](field func(*record.Record) *T, names ...string) column {
	return column{
		names: names,
		get:   func(r *record.Record) string { return csvtext.Guard(string(*field(r))) },
		set: func(r *record.Record, cell string, _ numberStyle) error {
			*field(r) = T(csvtext.Unguard(cell))
			return nil
		},
	}
}

// flag is written as 1 or 0, which no spreadsheet translates.
func flag(field func(*record.Record) *bool, names ...string) column {
	return column{
		names: names,
		get: func(r *record.Record) string {
			if *field(r) {
				return "1"
			}
			return "0"
		},
		set: func(r *record.Record, cell string, style numberStyle) error {
			value, err := style.whole(cell)
			*field(r) = value != 0
			return err
		},
	}
}

func whole[T int | int64](field func(*record.Record) *T, names ...string) column {
	return column{
		names: names,
		get:   func(r *record.Record) string { return strconv.FormatInt(int64(*field(r)), 10) },
		set: func(r *record.Record, cell string, style numberStyle) error {
			value, err := style.whole(cell)
			*field(r) = T(value)
			return err
		},
	}
}

func fraction(field func(*record.Record) *float64, names ...string) column {
	return column{
		names:      names,
		fractional: true,
		get:        func(r *record.Record) string { return strconv.FormatFloat(*field(r), 'f', -1, 64) },
		set: func(r *record.Record, cell string, style numberStyle) (err error) {
			*field(r), err = style.fraction(cell)
			return err
		},
	}
}

func getFinished(r *record.Record) string {
	if r.Finished.IsZero() {
		return ""
	}
	return r.Finished.Format(time.RFC3339Nano)
}
