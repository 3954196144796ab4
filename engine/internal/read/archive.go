package read

import (
	"archive/tar"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
	"enpac/internal/contest"
)

func isTar(in *bufio.Reader) bool {
	const magic, offset = "ustar", 257
	head, _ := in.Peek(offset + len(magic)) // an error comes again at the next read
	return len(head) > offset && string(head[offset:]) == magic && bytes.IndexByte(head[:offset], 0) >= 0
}

// archive is what has been taken from a tar file so far.
type archive struct {
	path, netID string
	// model is the member that loaded came from.
	model  string
	loaded *Loaded
	// others are the nets with other names, and other holds the first. It is used if it stays alone.
	others []string
	other  []byte
	// formulas has the examinations by their name in the archive.
	formulas map[string]opener
}

// readArchive parses the net as it passes. It reads on to the end, without keeping
// anything else, because only the checksum there shows that the net was intact.
func readArchive(b *budget.Budget, in io.Reader, path, netID string) (*Loaded, error) {
	a := archive{path: path, netID: netID, formulas: map[string]opener{}}
	if err := eachMember(b, in, a.member); err != nil {
		return nil, err
	}
	return a.finish(b)
}

func eachMember(b *budget.Budget, in io.Reader, visit func(b *budget.Budget, name string, size int64, in io.Reader) error) error {
	members := tar.NewReader(in)
	for {
		header, err := members.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if errors.Is(err, tar.ErrHeader) || errors.Is(err, io.ErrUnexpectedEOF) {
			return damaged(err)
		}
		if err != nil {
			return err
		}
		if header.Size > netfile.MaxFileSize {
			return netfile.FileTooLarge()
		}
		if header.Typeflag == tar.TypeReg {
			if err := visit(b, path.Clean(header.Name), header.Size, netfile.Guard(b, members)); err != nil {
				return err
			}
		}
	}
	_, err := io.Copy(io.Discard, in)
	return err
}

// reopening returns the opener that goes through an archive again, for one member.
func reopening(archive, member string) opener {
	return func(b *budget.Budget) (data []byte, err error) {
		missing := fs.ErrNotExist
		err = withFile(b, archive, func(in *bufio.Reader) error {
			return eachMember(b, in, func(b *budget.Budget, name string, size int64, in io.Reader) (err error) {
				if name == member {
					missing = nil
					data, err = readAll(b, in, size)
				}
				return err
			})
		})
		return data, cmp.Or(err, missing)
	}
}

func (a *archive) member(b *budget.Budget, name string, size int64, in io.Reader) (err error) {
	base := path.Base(name)
	exam, extension, _ := strings.Cut(base, ".")
	isFormulas := slices.Contains(contest.WithFile(), exam) && (extension == "xml" || extension == "txt")
	switch {
	case base == modelFile && a.loaded != nil:
		return severalNets(a.model, name)
	case base == modelFile:
		a.model = name
		a.loaded, err = Net(b, in, name, a.netID)
	case extension == "txt" && a.formulas[strings.TrimSuffix(name, "txt")+"xml"] != nil:
	case isFormulas && contest.Find(exam).Default:
		var data []byte
		data, err = readAll(b, in, size)
		a.formulas[name] = func(*budget.Budget) ([]byte, error) { return data, nil }
	case isFormulas:
		a.formulas[name] = reopening(a.path, name)
	case a.loaded == nil && byExtension(base) != nil && !strings.HasPrefix(base, ".") && len(a.others) < 2:
		a.others = append(a.others, name)
		if len(a.others) == 1 {
			a.other, err = readAll(b, in, size)
		}
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return damaged(err)
	}
	if err != nil {
		return &MemberError{name, err}
	}
	return nil
}

func severalNets(first, second string) error {
	return fmt.Errorf("the archive holds several nets (%s, %s): unpack it, and name one", netfile.Quote(first), netfile.Quote(second))
}

func (a *archive) finish(b *budget.Budget) (_ *Loaded, err error) {
	switch {
	case a.loaded != nil:
	case len(a.others) == 0:
		return nil, errors.New("the archive has no " + modelFile)
	case len(a.others) > 1:
		return nil, severalNets(a.others[0], a.others[1])
	default:
		a.model = a.others[0]
		if a.loaded, err = Net(b, bytes.NewReader(a.other), a.model, a.netID); err != nil {
			return nil, &MemberError{a.model, err}
		}
	}
	a.loaded.addFormulas(b, func(name string) opener {
		return a.formulas[path.Join(path.Dir(a.model), name)]
	})
	return a.loaded, nil
}
