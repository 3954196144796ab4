package xmlscan

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
)

// spaces hides that encoding/xml leaves tabs and line ends in attributes as they are.
var spaces = strings.NewReplacer("\n", " ", "\t", " ")

func outline(out *strings.Builder, e *Element) {
	fmt.Fprintf(out, "<%s@%d", e.Name, e.Line)
	for _, a := range e.Attrs {
		fmt.Fprintf(out, " %s=%q", a.Name, spaces.Replace(string(a.Value)))
	}
	for _, child := range e.Children {
		outline(out, child)
	}
	fmt.Fprintf(out, " %q>", e.Text)
}

// ours outlines the children of the root, which it reads one at a time.
func ours(document string) (string, error) {
	var out strings.Builder
	s := New(strings.NewReader(document), budget.Unlimited())
	if s.Next() != nil {
		for e := s.Next(); e != nil && s.Read(e) == nil; e = s.Next() {
			outline(&out, e)
		}
		s.Next()
	}
	return out.String(), s.Err()
}

// theirs is ours by means of encoding/xml.
func theirs(document string) (string, error) {
	var out strings.Builder
	var texts []string
	for d := xml.NewDecoder(strings.NewReader(document)); ; {
		line, _ := d.InputPos()
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return out.String(), nil
		}
		if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if texts = append(texts, ""); len(texts) > 1 {
				fmt.Fprintf(&out, "<%s@%d", token.Name.Local, line)
				for _, a := range token.Attr {
					fmt.Fprintf(&out, " %s=%q", a.Name.Local, spaces.Replace(a.Value))
				}
			}
		case xml.CharData:
			if len(texts) > 0 {
				texts[len(texts)-1] += string(token)
			}
		case xml.EndElement:
			if len(texts) > 1 {
				fmt.Fprintf(&out, " %q>", Trim([]byte(texts[len(texts)-1])))
			}
			texts = texts[:len(texts)-1]
		}
	}
}

const sample = `<a x = '1 "&lt;" 2' y="&#233;&#x1F600;
z"><!-- <b> --> one &amp; <![CDATA[<two> &amp;]]> <?pi x?>three
 <p:b e=""/><c
 ></c
 >é</a >`

func agree(t *testing.T, document string) {
	t.Helper()
	got, err := ours(document)
	want, wantErr := theirs(document)
	if err != nil || wantErr != nil || got != want {
		t.Fatalf("got %.300s, %v\nwant %.300s, %v", got, err, want, wantErr)
	}
}

func TestAgreesWithTheStandardLibraryWhereverTheBufferEnds(t *testing.T) {
	const head = "<?xml version='1.0'?>\n<!DOCTYPE r SYSTEM 'a>b.dtd'><r><!--"
	for shift := range len(sample) + 4 {
		agree(t, head+strings.Repeat("x", bufferSize-len(head)-shift)+"-->"+sample+sample+"</r>\n")
	}
}

func TestAnElementOutlastsManyBuffers(t *testing.T) {
	var large strings.Builder
	for i := 0; large.Len() < 4*bufferSize; i++ {
		fmt.Fprintf(&large, "<n i='%d'>%d%s</n>", i, i, sample)
	}
	long := "<t>" + strings.Repeat("word ", bufferSize) + "</t>"
	agree(t, "<r>"+strings.Repeat("<e>"+large.String()+"</e>"+long, 2)+large.String()+"</r>")
}

func TestMalformedDocumentsNameLineAndCause(t *testing.T) {
	for document, want := range map[string]string{
		"":                        "line 1: malformed XML: the file has no XML element",
		"<r>\n<a></b></r>":        "line 2: malformed XML: <a> is closed by </b>",
		"<r>\n<a>\n":              "line 3: malformed XML: the file ends inside <a>",
		"<r/>\n<r/>":              "line 2: malformed XML: <r> comes after the end",
		"<r/>\ntext":              "line 2: malformed XML: there is text outside",
		"<r/></r>":                "closes nothing",
		"<r/><!-- ":               "ends inside a tag or comment",
		"<r a=1/>":                "needs a value in quotes",
		"<r a='1' a='2'/>":        `the attribute "a" twice`,
		"<r a='<'/>":              "'<' is not allowed",
		"<r>\n\na & b</r>":        "line 3: malformed XML: \"& b\" is not an entity",
		"<r>&#0;</r>":             "is not an entity",
		"<r>\x01</r>":             "is not allowed",
		"<r>1 < 2</r>":            "must start a tag",
		"<r><!ELEMENT r ANY></r>": "unexpected",
		"<!DOCTYPE r [<!ENTITY e SYSTEM 'other.txt'>]><r>&e;</r>": "declarations in a DOCTYPE are not supported",
	} {
		if _, err := ours(document); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", document, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("<a>", depth) + strings.Repeat("</a>", depth) }
	if _, err := ours(nested(netfile.MaxNesting)); err != nil {
		t.Error(err)
	}
	for _, document := range []string{nested(netfile.MaxNesting + 1), "<r><!--" + strings.Repeat("x", netfile.MaxTokenSize)} {
		if _, err := ours(document); !errors.Is(err, budget.ErrSize) {
			t.Errorf("%.20s...: got %v, want a size limit", document, err)
		}
	}
}

func manyPlaces(count int) string {
	return "<r>" + strings.Repeat("<place id=\"p&amp;1\">\n  <name><text>some name</text></name>\n</place>\n", count) + "</r>"
}

func scanAll(document string) {
	s := New(strings.NewReader(document), budget.Unlimited())
	s.Next()
	for e := s.Next(); e != nil; e = s.Next() {
		_ = s.Read(e)
	}
}

func TestAllocationsDoNotGrowWithTheDocument(t *testing.T) {
	small, large := manyPlaces(5_000), manyPlaces(50_000)
	few, many := testing.AllocsPerRun(1, func() { scanAll(small) }), testing.AllocsPerRun(1, func() { scanAll(large) })
	if many > few+10 {
		t.Errorf("%v allocations for 5,000 elements, and %v for 50,000", few, many)
	}
}

func BenchmarkScanner(b *testing.B) {
	document := manyPlaces(50_000)
	b.Run("xmlscan", func(b *testing.B) {
		b.SetBytes(int64(len(document)))
		for b.Loop() {
			scanAll(document)
		}
	})
	b.Run("RawToken", func(b *testing.B) {
		b.SetBytes(int64(len(document)))
		for b.Loop() {
			d := xml.NewDecoder(strings.NewReader(document))
			for _, err := d.RawToken(); err == nil; {
				_, err = d.RawToken()
			}
		}
	})
}

// FuzzScanner checks that what both parsers accept, they read alike.
func FuzzScanner(f *testing.F) {
	f.Add("<r>" + strings.ReplaceAll(sample, "p:", "") + "</r>")
	f.Fuzz(func(t *testing.T, document string) {
		got, err := ours(document)
		if err != nil || !utf8.ValidString(document) || strings.ContainsAny(document, "\r:") {
			return
		}
		if want, err := theirs(document); err == nil && got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	})
}
