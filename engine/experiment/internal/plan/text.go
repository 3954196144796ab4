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

// ReadText returns the text of a file in any of the character sets that nets may have, with \n ending its lines.
func ReadText(path string) (string, error) {
	const most = 2 << 30
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", fmt.Errorf("%s: this is not a plain file", path)
	case info.Size() > most:
		return "", fmt.Errorf("%s: the file is larger than %d GB", path, most>>30)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var text strings.Builder
	text.Grow(int(info.Size()))
	decoded, err := charset.NewReader(file)
	if err == nil {
		_, err = io.Copy(&text, decoded)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text.String(), nil
}
