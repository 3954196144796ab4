package charset

import (
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func decode(t *testing.T, data string) (text, warning string) {
	t.Helper()
	r, err := NewReader(strings.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	all, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(all), r.Warning()
}

func TestEveryCharacterSetGivesTheSameText(t *testing.T) {
	declared := func(name string) string { return "<?xml version='1.0' encoding = '" + name + "'?>\n" }
	for _, c := range []struct {
		text    string
		written encoding.Encoding
		guessed bool
	}{
		{"pl é€\n", unicode.UTF8, false},
		{"pl é€\n", unicode.UTF8BOM, false},
		{"pl é😀\n", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), false},
		{"pl é😀\n", unicode.UTF16(unicode.BigEndian, unicode.UseBOM), false},
		{"pl é\n", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), false},
		{"pl é\n", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), false},
		{"pl é\n", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), false},
		{"pl é\n", utf32.UTF32(utf32.BigEndian, utf32.UseBOM), false},
		{"pl {„Fuß“ €}\n", charmap.Windows1252, true},
		{declared("ISO-8859-1") + "é", charmap.ISO8859_1, false},
		{declared("ISO-8859-1") + "é", unicode.UTF8, true},
		{declared("ISO-8859-1") + "é", unicode.UTF8BOM, false},
		{declared("UTF-8") + "é", charmap.ISO8859_1, true},
		{declared("UTF-8") + "é", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), false},
		{declared("UTF-16") + "é", unicode.UTF8, false},
		{declared("windows-1251") + "сеть", charmap.Windows1251, false},
		{declared("cp932") + "ネット", japanese.ShiftJIS, false},
		{declared("Shift_JIS") + "ネット", japanese.ShiftJIS, false},
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, err := c.written.NewEncoder().String(strings.ReplaceAll(c.text, "\n", lineEnd))
			if err != nil {
				t.Fatal(err)
			}
			if text, warning := decode(t, data); text != c.text || (warning != "") != c.guessed {
				t.Errorf("%q: got %q with the warning %q, want %q", data, text, warning, c.text)
			}
		}
	}
}

func TestAChunkMayEndAnywhere(t *testing.T) {
	for shift := range 9 {
		head := strings.Repeat("x", chunkSize-shift)
		if text, warning := decode(t, head+"😀\r\n\r\né"); text != head+"😀\n\né" || warning != "" {
			t.Errorf("shift %d: got ...%q with the warning %q", shift, text[len(head):], warning)
		}
	}
}

func TestAStrayByteLeavesTheRestAsUTF8(t *testing.T) {
	if text, warning := decode(t, "café \xe9 Dië"); text != "café é Dië" || !strings.Contains(warning, "some bytes") {
		t.Errorf("got %q with the warning %q", text, warning)
	}
}

func TestAnUnknownCharacterSetIsRefused(t *testing.T) {
	_, err := NewReader(strings.NewReader(`<?xml version="1.0" encoding="x-mine"?><a/>`))
	if err == nil || !strings.Contains(err.Error(), `"x-mine" is not known`) {
		t.Errorf("got %v", err)
	}
}

func TestAWrongDeclarationIsReported(t *testing.T) {
	for _, data := range []string{"<?xml encoding='windows-1251'?>сеть", "<?xml encoding='Shift_JIS'?>\x83 \xff"} {
		if warning := WarningFor([]byte(data)); !strings.Contains(warning, "does not seem to be in that character set") {
			t.Errorf("%q gives the warning %q", data, warning)
		}
	}
}

func TestOtherScriptsAreRecognisedAsGarbled(t *testing.T) {
	for written, words := range map[encoding.Encoding]string{
		charmap.Windows1252:     "Größe Prüfstraße été à ação Añadir „Fuß“ œuvre 20° 5µs þýðing",
		charmap.Windows1251:     "Сеть да сеть1 netСеть",
		charmap.KOI8R:           "Сеть",
		charmap.CodePage866:     "Сеть",
		charmap.Windows1253:     "δίκτυο",
		simplifiedchinese.GBK:   "网 哲学家 Petri网络",
		traditionalchinese.Big5: "網路 哲學家",
		japanese.ShiftJIS:       "ネット 哲学者",
		korean.EUCKR:            "망 철학자",
	} {
		for word := range strings.FieldsSeq(words) {
			data, err := written.NewEncoder().String(word)
			text, warning := decode(t, "pl "+data+"\n")
			if err != nil || Garbled(text) == (written == charmap.Windows1252) || !strings.Contains(warning, "save the file as UTF-8") {
				t.Errorf("%s in %v is read as %q, with the warning %q; %v", word, written, text, warning, err)
			}
		}
	}
}
