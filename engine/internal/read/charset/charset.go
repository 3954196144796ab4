// Package charset turns a file in any usual character set into UTF-8 with \n line ends.
package charset

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"enpac/engine/internal/read/netfile"
)

const (
	chunkSize = 32 << 10
	// mark is the byte-order mark.
	mark = "\uFEFF"
)

// windowsNames are the numbers of code pages that browsers know only by name.
var windowsNames = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

// Reader decodes by a byte-order mark, or else by a declaration. Where that says UTF-8 or
// Latin-1, or nothing, the bytes decide between UTF-8 and Windows-1252: editors often mislabel these.
type Reader struct {
	in *bufio.Reader
	// saysLatin is whether the file declares Latin-1; isUTF8 and isLatin are what its bytes have shown.
	saysLatin, isUTF8, isLatin bool
	// sample is the first word that was read as Windows-1252.
	sample string
	// legacy is the name of another code page that is being decoded, and misnamed is true if the bytes do not fit it.
	legacy       string
	misnamed     bool
	afterCR      bool
	out, scratch []byte
}

// NewReader returns a reader of the decoded text.
func NewReader(r io.Reader) (*Reader, error) { return NewReaderFor(r, "") }

// NewReaderFor is NewReader with the name of a character set, which counts as the file's declaration.
func NewReaderFor(r io.Reader, label string) (*Reader, error) {
	reader := &Reader{in: bufio.NewReaderSize(r, chunkSize)}
	head, err := reader.in.Peek(chunkSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	decoder := wideEncoding(head)
	label = strings.ToLower(cmp.Or(label, declaredEncoding(head[:min(len(head), 256)])))
	if label != "" && decoder == nil && !bytes.HasPrefix(head, []byte(mark)) {
		declared, err := htmlindex.Get(cmp.Or(windowsNames[label], label))
		if err != nil && !strings.HasPrefix(label, "utf") && label != "latin-1" || declared == encoding.Replacement {
			return nil, netfile.Errorf(1, "the character set %s is not known: save the file as UTF-8", netfile.Quote(label))
		}
		reader.saysLatin = declared == charmap.Windows1252 || label == "latin-1"
		// A declaration that could be read as ASCII is not in UTF-16, whatever it says.
		if name, _ := htmlindex.Name(declared); err == nil && !reader.saysLatin && !strings.HasPrefix(name, "utf") {
			decoder, reader.legacy = declared, name
			// Text in a legacy code page is hardly ever valid UTF-8 by chance.
			reader.misnamed = !isASCII(head) && utf8.Valid(wholeRunes(head))
		}
	}
	if decoder != nil {
		reader.in = bufio.NewReaderSize(decoder.NewDecoder().Reader(reader.in), chunkSize)
	}
	for {
		head, err := reader.in.Peek(len(mark))
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if string(head) != mark {
			return reader, nil
		}
		_, _ = reader.in.Discard(len(mark)) // cannot fail after Peek
	}
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or by the zero bytes of a first ASCII character.
func wideEncoding(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	zero := [4]bool{head[0] == 0, head[1] == 0, head[2] == 0, head[3] == 0}
	switch start := string(head[:2]); {
	case zero[2] && zero[3] && (start == "\xff\xfe" || !zero[0] && zero[1]):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case zero[0] && zero[1] && !zero[3]:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case start == "\xff\xfe" || !zero[0] && zero[1]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case start == "\xfe\xff" || zero[0] && !zero[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// declaredEncoding returns the encoding that an XML declaration names, in lower case.
func declaredEncoding(head []byte) string {
	declaration, isXML := bytes.CutPrefix(bytes.TrimSpace(head), []byte("<?xml"))
	declaration, _, _ = bytes.Cut(declaration, []byte("?>"))
	_, value, _ := bytes.Cut(declaration, []byte("encoding"))
	value = bytes.TrimLeft(value, " \t\r\n=")
	if !isXML || len(value) == 0 {
		return ""
	}
	label, _, _ := bytes.Cut(value[1:], value[:1])
	return strings.ToLower(string(label))
}

func (r *Reader) Read(p []byte) (int, error) {
	for len(r.out) == 0 {
		chunk, err := r.in.Peek(chunkSize)
		if err != nil && (len(chunk) == 0 || !errors.Is(err, io.EOF)) {
			return 0, err
		}
		if err == nil {
			chunk = wholeRunes(chunk)
		}
		_, _ = r.in.Discard(len(chunk)) // cannot fail after Peek, and leaves chunk as it is until the next
		r.out = r.toUTF8(r.toLF(chunk))
		r.misnamed = r.misnamed || r.legacy != "" && bytes.ContainsRune(r.out, utf8.RuneError)
	}
	n := copy(p, r.out)
	r.out = r.out[n:]
	return n, nil
}

func wholeRunes(chunk []byte) []byte {
	for i := len(chunk) - 1; i >= 0 && i > len(chunk)-utf8.UTFMax; i-- {
		if utf8.RuneStart(chunk[i]) && !utf8.FullRune(chunk[i:]) {
			return chunk[:i]
		}
	}
	return chunk
}

// toLF rewrites \r\n and \r as \n, in place.
func (r *Reader) toLF(chunk []byte) []byte {
	if !r.afterCR && bytes.IndexByte(chunk, '\r') < 0 {
		return chunk
	}
	out := chunk[:0]
	for _, c := range chunk {
		if c == '\r' {
			out = append(out, '\n')
		} else if c != '\n' || !r.afterCR {
			out = append(out, c)
		}
		r.afterCR = c == '\r'
	}
	return out
}

// toUTF8 lets the first chunk that is not ASCII decide. In a file that is
// mostly UTF-8, only the bytes that are invalid are taken for Windows-1252.
func (r *Reader) toUTF8(chunk []byte) []byte {
	valid := utf8.Valid(chunk)
	if valid && (r.isUTF8 || !r.isLatin) {
		r.isUTF8 = r.isUTF8 || !isASCII(chunk)
		return chunk
	}
	r.isUTF8 = r.isUTF8 || !r.isLatin && mostlyUTF8(chunk)
	r.isLatin = true
	r.scratch = r.scratch[:0]
	for len(chunk) > 0 {
		c, size := utf8.DecodeRune(chunk)
		if !r.isUTF8 || c == utf8.RuneError && size == 1 {
			c, size = charmap.Windows1252.DecodeByte(chunk[0]), 1
		}
		r.scratch, chunk = utf8.AppendRune(r.scratch, c), chunk[size:]
	}
	if r.sample == "" {
		r.sample = string(foreignWord().Find(r.scratch))
	}
	return r.scratch
}

func mostlyUTF8(text []byte) bool {
	lead := 0
	for _, c := range string(text) {
		if c == utf8.RuneError {
			lead--
		} else if c >= utf8.RuneSelf {
			lead++
		}
	}
	return lead >= 0
}

func isASCII(text []byte) bool {
	var bits uint64
	for ; len(text) >= 8; text = text[8:] {
		bits |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		bits |= uint64(c)
	}
	return bits&0x8080808080808080 == 0
}
