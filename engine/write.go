package engine

import (
	"io"
	"slices"

	"enpac/engine/internal/read"
	"enpac/engine/petri"
)

// Format is a file format that Load reads.
type Format struct {
	// Name is what Model.Format returns, and what WriteNet takes if the format is Writable.
	Name string
	// Extensions start with a dot. Load goes by a file's content, and Expand by its extension.
	Extensions []string
	Writable   bool
}

// Formats lists the file formats of nets.
func Formats() []Format {
	var list []Format
	for _, f := range read.Formats {
		list = append(list, Format{Name: f.Name, Extensions: slices.Clone(f.Extensions), Writable: f.Write != nil})
	}
	return list
}

// WriteNet writes a net in one of the writable Formats, which may be given as a file's extension.
// If the format cannot hold what the net does, it returns an error and writes nothing.
// The transitions' Fairness is an assumption, and no part of that: only the format lola keeps it.
// Only pnml keeps Final and Silent.
func WriteNet(w io.Writer, n *petri.Net, format string) error { return read.Write(w, n, format) }
