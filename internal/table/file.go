package table

import (
	"fmt"
	"io"
)

// Formats lists the formats of Write.
func Formats() []string { return []string{"tex", "csv", "md", "html", "txt"} }

// Write writes a table as a whole file. A CSV file gets the table of data, and the others that for readers.
func Write(w io.Writer, format string, forReaders, data *Table) error {
	var file string
	switch format {
	case "tex":
		file = forReaders.LaTeX()
	case "csv":
		file = data.CSV()
	case "md":
		file = forReaders.Markdown()
	case "html":
		file = "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>enpac table</title>\n" + forReaders.HTML()
	case "txt":
		file = forReaders.Text()
	default:
		return fmt.Errorf("a table has no format %q", format)
	}
	_, err := io.WriteString(w, file)
	return err
}
