package read

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"enpac/engine/internal/read/apt"
	"enpac/engine/internal/read/greatspn"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/lola"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/pnml"
	"enpac/engine/internal/read/tina"
	"enpac/engine/petri"
	"enpac/internal/lazy"
	"enpac/internal/prose"
)

// Format is one way to store a net.
type Format struct {
	// Name is what Model.Format says, and the extension of a file that is written.
	Name string
	// Title names a file of the format in a sentence.
	Title      string
	Extensions []string
	// sniff reports whether a file that starts with head, in UTF-8, has the format.
	sniff func(head []byte) bool
	read  reader
	// Write takes a valid net. It is nil if the format is only read.
	Write func(io.Writer, *petri.Net) error
}

// A reader takes UTF-8 text with \n line ends, and the id of the wanted net or "".
type reader func(b *budget.Budget, in io.Reader, netID string) (*netfile.Document, error)

// Formats is the table of formats. A new format is a package below this one, and a row here.
// Where two rows claim a file the later one wins, so a special case goes after the general one.
var Formats = []Format{
	{"pnml", "PNML", []string{".pnml", ".tapn"}, pnml.Sniff, pnml.Read, pnml.Write},
	{"net", "a Tina .net file", []string{".net"}, tina.Sniff, wholeText(tina.Read), tina.Write},
	{"lola", "a LoLA file", []string{".lola"}, lola.Sniff, wholeText(lola.Read), lola.Write},
	{"pnpro", "a GreatSPN project", []string{".pnpro"}, greatspn.Sniff, greatspn.Read, nil},
	{"apt", "an APT file", []string{".apt", ".apn"}, apt.Sniff, wholeText(apt.Read), nil},
}

// unreadFormats are recognised only to say how to get a net out of them.
var unreadFormats = [...]struct {
	title string
	// sign is text that such a file must have near its start. It spares other files the pattern.
	sign   string
	start  func() *regexp.Regexp
	export string
}{
	{"a net in GreatSPN's older .net/.def format", "|", lazy.Regexp(`^\s*\|\d+\|?\s`),
		"import it in the GreatSPN editor, and save it as a .PNPRO project or export it as PNML"},
	{"a drawing in Tina's .ndr format", "", lazy.Regexp(`^(\s*(#.*|h .*)\n)*\s*[ptn]( +-?\d+(\.\d+)?){2} `),
		"convert it with Tina's ndrio, as in ndrio model.ndr model.net"},
	{"a Snoopy file", "<Snoopy", lazy.Regexp(`^(\s*<[?!][^>]*>)*\s*<Snoopy[\s>]`), "open it in Snoopy, and export it as PNML"},
	{"a net in Snoopy's ANDL or CANDL format", "[", lazy.Regexp(`(?s)^(\s*(/\*.*?\*/|//[^\n]*))*\s*\w*pn\s*\[`),
		"import it in Snoopy, and export it as PNML"},
}

// wholeText makes a reader for a format that holds one net, and is parsed in memory.
func wholeText(parse func(*budget.Budget, []byte) (*netfile.Document, error)) reader {
	return func(b *budget.Budget, in io.Reader, netID string) (*netfile.Document, error) {
		text, err := readAll(b, in, 0)
		if err != nil {
			return nil, err
		}
		document, err := parse(b, text)
		if err == nil && netID != "" && netID != document.Net.Name {
			return nil, fmt.Errorf("the file has no net %s: it holds just one, so leave out net=", netfile.Quote(netID))
		}
		return document, err
	}
}

// recognise finds the format of a file by its start, or else by its name.
func recognise(head []byte, name string) (*Format, error) {
	for _, format := range unreadFormats {
		if bytes.Contains(head, []byte(format.sign)) && format.start().Match(head) {
			return nil, fmt.Errorf("this is %s, which is not read: %s", format.title, format.export)
		}
	}
	for i, format := range slices.Backward(Formats) {
		if format.sniff(head) {
			return &Formats[i], nil
		}
	}
	first := netfile.FirstWord(head)
	switch {
	case first == "Property":
		return nil, errors.New("this file holds formulas, not a net")
	case len(head) == 0:
		return nil, errors.New("the file is empty")
	case bytes.HasPrefix(head, []byte("version https://git-lfs")):
		return nil, errors.New("this is a Git LFS pointer, not the file itself: run git lfs pull")
	}
	if format := byExtension(name); format != nil {
		return format, nil
	}
	var titles []string
	for _, format := range Formats {
		titles = append(titles, format.Title)
	}
	return nil, netfile.Errorf(1, "this is not %s: it starts with %s", prose.List(titles, "or"), netfile.Quote(first))
}

// byExtension returns the format that the name of a file suggests, or nil.
func byExtension(name string) *Format {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
	for i, format := range Formats {
		if slices.Contains(format.Extensions, extension) {
			return &Formats[i]
		}
	}
	return nil
}

// Write writes a net in the format of that name, which may be given as a file's extension.
func Write(w io.Writer, n *petri.Net, name string) error {
	if err := netfile.Validate(n); err != nil {
		return err
	}
	var names []string
	for _, format := range Formats {
		if format.Write == nil {
			continue
		}
		if strings.EqualFold(format.Name, strings.TrimPrefix(name, ".")) {
			return format.Write(w, n)
		}
		names = append(names, format.Name)
	}
	return fmt.Errorf("a net cannot be written as %q: the formats are %s", name, prose.List(names, "and"))
}
