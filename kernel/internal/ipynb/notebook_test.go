package ipynb

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"enpac/kernel/internal/jupyter/jupytertest"
)

func code(source string, tags ...string) string {
	list, _ := json.Marshal(append([]string{}, tags...))
	return fmt.Sprintf(`{"cell_type":"code","source":%q,"metadata":{"tags":%s},"execution_count":9,"outputs":[{"output_type":"stream","name":"stdout","text":"stale"}]}`, source, list)
}

func notebook(t *testing.T, cells ...string) *Notebook {
	t.Helper()
	n, err := Parse("test.ipynb", []byte(`{"nbformat":4,"nbformat_minor":4,"metadata":{},"cells":[`+strings.Join(cells, ",")+`]}`))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func asJSON(t *testing.T, n *Notebook) string {
	t.Helper()
	var text strings.Builder
	if err := n.WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func want(t *testing.T, got string, present, absent []string) {
	t.Helper()
	for _, part := range present {
		if !strings.Contains(got, part) {
			t.Errorf("no %s in\n%s", part, got)
		}
	}
	for _, part := range absent {
		if strings.Contains(got, part) {
			t.Errorf("%s in\n%s", part, got)
		}
	}
}

// The file is as Jupyter saves it, with fields that this package does not know.
func TestExecutingAgainChangesNoByte(t *testing.T) {
	saved, err := os.ReadFile("testdata/executed.ipynb")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(saved), "\r\n", "\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, variant := range []string{text, "\uFEFF" + text, strings.ReplaceAll(text, "\n", "\r\n"), utf16, strings.ReplaceAll(text, "100%", "stale")} {
		n, err := Parse("executed.ipynb", []byte(variant))
		if err != nil {
			t.Fatal(err)
		}
		if err := n.Execute(t.Context(), jupytertest.Script{}, Run{}); err != nil {
			t.Fatal(err)
		}
		if got := asJSON(t, n); got != text {
			t.Errorf("got\n%s", got)
		}
	}
}

func TestFailureStopsTheNotebook(t *testing.T) {
	n := notebook(t, code("fail expected", "raises-exception"), code("panic", "skip-execution"), code("progress\nblank\nprint kept\nfail badly"), code("print never"))
	var transcript strings.Builder
	err := n.Execute(t.Context(), jupytertest.Script{}, Run{Transcript: &transcript})
	if _, ok := errors.AsType[*CellError](err); !ok || err.Error() != "test.ipynb, cell 3:\nFailure\nbadly" {
		t.Errorf("got error %q", err)
	}
	if got := transcript.String(); got != "Failure\nexpected\nkept\n" {
		t.Errorf("transcript %q", got)
	}
	want(t, asJSON(t, n), []string{`"evalue": "expected"`, `"kept\n"`, `"evalue": "badly"`, `"execution_count": null`}, []string{"stale", `"never`, "cheese", "display_data"})
}

func TestInterruptStopsEvenACellThatMayFail(t *testing.T) {
	n := notebook(t, code("wait", "raises-exception"), code("print never"))
	ctx, cancel := context.WithCancel(t.Context())
	err := n.Execute(ctx, jupytertest.Script{}, Run{Progress: func(int, int, string) { cancel() }})
	if err == nil || !strings.Contains(err.Error(), "cell 1:\nInterrupted") {
		t.Errorf("got error %q", err)
	}
}

func TestRefusals(t *testing.T) {
	for content, cause := range map[string]string{
		"":                                 "line 1: this is not a notebook's JSON",
		"{\n\"cells\": [\n<<<<<<< HEAD":    "line 3: this is not a notebook's JSON",
		"{\n\"cells\": 3}":                 "line 2: this is not a notebook: no JSON number",
		"{\n\"a\": \"caf\xe9\"}":           "line 2: the text is not UTF-8",
		"null":                             "needs nbformat and cells",
		`{"nbformat":3,"worksheets":[]}`:   "format 3, not 4",
		`{"nbformat":4,"cells":[null]}`:    "cell 1 needs",
		`{"nbformat":4,"cells":[{"a":1}]}`: "cell 1 needs",
		`{"cells":[{"source":{"a":"b"}}]}`: "neither text nor a list",
		`{"nbformat":4,"cells":[],"metadata":{"kernelspec":{"name":"python3","language":"python"}}}`: `for the kernel "python3"`,
	} {
		n, err := Parse("bad.ipynb", []byte(content))
		if err == nil {
			err = n.Execute(t.Context(), jupytertest.Script{}, Run{})
		}
		if err == nil || !strings.HasPrefix(err.Error(), "bad.ipynb") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got error %v, want %q", content, err, cause)
		}
	}
}

func TestHTMLIsSelfContainedAndTextStaysText(t *testing.T) {
	dir := t.TempDir()
	if err := errors.Join(os.WriteFile(filepath.Join(dir, "my net.png"), []byte("file"), 0o600),
		os.WriteFile(filepath.Join(dir, "notes.txt"), []byte("private"), 0o600)); err != nil {
		t.Fatal(err)
	}
	prose := "# A <script> title\n\nx<sub>1</sub> <!-- aside --> <img src=x onerror=y> [link](javascript:z)\n\n<script>\nalert(1)\n</script>\n\n" +
		"| a |\n|---|\n| b |\n\n![one](my%20net.png) ![two](attachment:a.png) ![three](https://example.org/a.png) ![four](notes.txt)"
	n := notebook(t, fmt.Sprintf(`{"cell_type":"markdown","metadata":{},"attachments":{"a.png":{"image/png":"QUJD"}},"source":%q}`, prose),
		code("print <script>\nhtml <b>bold</b>\npng\nprogress\nfail <script>", "raises-exception"))
	if err := n.Execute(t.Context(), jupytertest.Script{}, Run{Params: map[string]string{"NET": "<script>"}}); err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := n.WriteHTML(&page, Report{Dir: dir}); err != nil {
		t.Fatal(err)
	}
	want(t, page.String(), []string{
		"<title>A &lt;script&gt; title</title>", "NET=&lt;script&gt;", "x<sub>1</sub>", "alert(1)", "<td>b</td>",
		`<img src="data:image/png;base64,ZmlsZQ==" alt="one">`, `<img src="data:image/png;base64,QUJD" alt="two">`,
		"not included: three", "not included: four", "<b>bold</b>", `alt="a &#34;picture&#34;" width="300"`, "\n100%</pre>",
	}, []string{"<script", "<img src=x", `src="http`, "javascript:", "aside", "\x1b", "\n0%"})
	want(t, asJSON(t, n), []string{`"NET": "<script>"`}, nil)
}
