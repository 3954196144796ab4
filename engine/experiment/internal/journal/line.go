// Package journal stores the records of an experiment as JSON, one to a line, appended as each run ends.
// A crash can therefore damage only the last line, which is cut off when the journal is next opened.
// Other damaged lines are skipped with a warning. Every later release must read what this one writes.
package journal

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"enpac/engine/experiment/internal/record"
)

// A line has the oldest format whose readers do not misread it. They pass over a new field, which is harmless but for
// a value: they would take its line for the verdict TRUE.
const (
	verdictFormat = 1
	valueFormat   = 2
	newestFormat  = valueFormat
)

// opening is how each line that we write begins.
const opening = `{"format":`

// longestLine keeps a file that is no journal from filling the memory.
const longestLine = 16 << 20

type line struct {
	Format int `json:"format"`
	*record.Record
}

var errNewerFormat = errors.New("a newer enpac wrote this journal")

// ErrNotUTF8 is returned for a journal that an editor has saved in a legacy code page.
var ErrNotUTF8 = errors.New("a journal must be in UTF-8, and this line is not: save the file as UTF-8")

// Write writes records as the lines of a journal.
func Write(w io.Writer, records []record.Record) error {
	buffered := bufio.NewWriter(w)
	encoder := json.NewEncoder(buffered)
	encoder.SetEscapeHTML(false)
	for i := range records {
		format := verdictFormat
		if records[i].Value != "" {
			format = valueFormat
		}
		if err := encoder.Encode(line{format, &records[i]}); err != nil {
			return err
		}
	}
	return buffered.Flush()
}

func decode(text []byte) (record.Record, error) {
	var r record.Record
	decoded := line{Record: &r}
	// A field of the wrong type does not stop the decoding, so a newer format is still seen.
	err := json.Unmarshal(text, &decoded)
	switch {
	case decoded.Format > newestFormat:
		return r, fmt.Errorf("%w, in format %d, and this one reads up to format %d: update enpac", errNewerFormat, decoded.Format, newestFormat)
	case err != nil:
		return r, err
	case decoded.Format < verdictFormat:
		return r, errors.New(`it has no "format"`)
	}
	return r, r.Validate()
}

// Contents is what a journal holds.
type Contents struct {
	Records []record.Record
	// Warnings tells of damaged lines, which are left out.
	Warnings []string

	// whole is the length of the file without a torn last line. unended is true if the final line break is missing.
	whole   int64
	unended bool
}

// Read reads the journal called name. A torn last line is no error: its run had not been stored.
func Read(name string, source io.Reader) (Contents, error) {
	var c Contents
	var firstDamage error
	damaged, torn, number := 0, false, 1
	damage := func(err error) {
		damaged++
		firstDamage = cmp.Or(firstDamage, fmt.Errorf("line %d: %w", number, err))
	}
	var offset int64
	pieces := bufio.NewScanner(source)
	pieces.Buffer(make([]byte, 64<<10), longestLine)
	pieces.Split(splitPieces)
	for pieces.Scan() {
		if torn {
			damage(io.ErrUnexpectedEOF)
		}
		ended := bytes.HasSuffix(pieces.Bytes(), []byte("\n"))
		// A power cut can leave zeros where the data did not reach the disk.
		text := bytes.Trim(pieces.Bytes(), " \t\r\n\x00\ufeff")
		r, err := decode(text)
		torn = err != nil && !ended && cutShort(text)
		switch {
		case len(text) == 0 || torn:
		case err == nil && !utf8.Valid(text):
			// The JSON decoder has replaced the bytes, so the record has other names than it had.
			return c, fmt.Errorf("%s:%d: %w", name, number, ErrNotUTF8)
		case err == nil:
			c.Records = append(c.Records, r)
		case errors.Is(err, errNewerFormat):
			return c, fmt.Errorf("%s:%d: %w", name, number, err)
		case len(c.Records)+damaged == 0 && (json.Valid(text) || !bytes.HasPrefix(text, []byte(opening))):
			return c, fmt.Errorf("%s:%d: this is not a journal of enpac: %w", name, number, err)
		default:
			damage(err)
		}
		offset += int64(len(pieces.Bytes()))
		if !torn {
			c.whole, c.unended = offset, !ended
		}
		if ended {
			number++
		}
	}
	if errors.Is(pieces.Err(), bufio.ErrTooLong) {
		return c, fmt.Errorf("%s: this is not a journal of enpac: a line is longer than %d MB", name, longestLine>>20)
	}
	if pieces.Err() != nil {
		return c, fmt.Errorf("%s: %w", name, pieces.Err())
	}
	if damaged > 0 {
		c.Warnings = []string{fmt.Sprintf("%s: damaged lines left out: %d; the first is %v", name, damaged, firstDamage)}
	}
	return c, nil
}

// cutShort reports whether text is a truncated journal line.
func cutShort(text []byte) bool {
	shared := min(len(text), len(opening))
	return string(text[:shared]) == opening[:shared] &&
		errors.Is(json.NewDecoder(bytes.NewReader(text)).Decode(new(json.RawMessage)), io.ErrUnexpectedEOF)
}

// splitPieces splits after each line break, and before an opening inside a line:
// where journals were joined, a whole line may follow a torn one.
func splitPieces(data []byte, atEOF bool) (int, []byte, error) {
	end := bytes.IndexByte(data, '\n') + 1
	searched := data
	if end > 0 {
		searched = data[:end]
	} else if atEOF {
		end = len(data)
	}
	if next := bytes.Index(searched[min(1, len(searched)):], []byte(opening)); next >= 0 {
		end = next + 1
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}
