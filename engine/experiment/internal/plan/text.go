package plan

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"enpac/engine/internal/read/charset"
)

// Text is the content of a file, as UTF-8 with \n ending its lines.
type Text struct {
	Content string
	path    string
	decoder *charset.Reader
}

// ReadText reads a file in the named character set, or if the name is empty in any that nets may have.
// Pass the values that are taken from it to Check.
func ReadText(path, charsetName string) (Text, error) {
	const most = 2 << 30
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Text{}, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	case err != nil:
		return Text{}, err
	case !info.Mode().IsRegular():
		return Text{}, fmt.Errorf("%s: this is not a plain file", path)
	case info.Size() > most:
		return Text{}, fmt.Errorf("%s: the file is larger than %d GB", path, most>>30)
	}
	file, err := os.Open(path)
	if err != nil {
		return Text{}, err
	}
	defer file.Close()
	var text strings.Builder
	text.Grow(int(info.Size()))
	decoder, err := charset.NewReaderFor(file, charsetName)
	if err == nil {
		_, err = io.Copy(&text, decoder)
	}
	if err != nil {
		return Text{}, fmt.Errorf("%s: %w", path, err)
	}
	return Text{text.String(), path, decoder}, nil
}

// ErrCharset marks an error that a wrong guess of the character set has caused, or may have.
var ErrCharset = errors.New("save the file as UTF-8")

// Check finishes the parsing of a text, which gave values or parseErr. If the character set is in doubt and
// matters to a value, it returns a warning, or an error if the value is plainly garbled. Titles, comments
// and other text that was not taken may be in any character set.
func (t Text) Check(values []string, parseErr error) (warnings []string, err error) {
	doubt := t.decoder.Warning()
	switch {
	case doubt == "":
		return nil, parseErr
	case parseErr != nil && !charset.IsASCII(parseErr.Error()):
		return nil, fmt.Errorf("%w; the character set may be the cause: %w", parseErr, ErrCharset)
	case parseErr != nil:
		return nil, parseErr
	}
	for _, value := range values {
		if t.decoder.Guessed() && charset.Garbled(value) {
			before, _, _ := strings.Cut(t.Content, value)
			return nil, fmt.Errorf("%s:%d: the text is not UTF-8, and as Windows-1252 it would be %q: %w",
				t.path, strings.Count(before, "\n")+1, value, ErrCharset)
		}
		if warnings == nil && !charset.IsASCII(value) {
			warnings = []string{t.path + ": " + doubt}
		}
	}
	return warnings, nil
}
