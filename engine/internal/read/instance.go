package read

import (
	"bufio"
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/charset"
)

// Family returns the text of a .net file in UTF-8, for package tina to read with arguments, and any doubt about its character set.
func Family(b *budget.Budget, path string) (text []byte, warning string, err error) {
	err = withFile(b, path, func(in *bufio.Reader) error {
		decoded, err := charset.NewReader(in)
		if err != nil {
			return err
		}
		head := bufio.NewReaderSize(decoded, 64<<10)
		start, _ := head.Peek(head.Size()) // an error comes again when the text is read
		format, err := recognise(start, path)
		if len(start) == 0 {
			return err
		}
		if err != nil || format.Name != "net" {
			return errors.New("only a .net file can have parameters: leave out the brackets")
		}
		text, err = readAll(b, head, 0)
		warning = decoded.Warning()
		return err
	})
	return text, warning, err
}
