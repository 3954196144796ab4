package plots_test

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"enpac/engine/experiment"
	"enpac/internal/testenv"
	"enpac/plots"
)

func runTool(t *testing.T, dir, tool string, args ...string) string {
	t.Helper()
	command := exec.Command(testenv.Tool(t, tool), args...)
	command.Dir = dir
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, out)
	}
	return string(out)
}

func TestPDFEmbedsItsFontsAndKeepsItsText(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "figure.pdf"), written(t, figure(t, "time", generated(8), "title", "□◇¬→∇ (é\\"), "pdf"))
	fonts := strings.Split(strings.TrimSpace(runTool(t, dir, "pdffonts", "figure.pdf")), "\n")[2:]
	for _, font := range fonts {
		if !regexp.MustCompile(`Identity-H +yes`).MatchString(font) {
			t.Errorf("not embedded: %s", font)
		}
	}
	if text := runTool(t, dir, "pdftotext", "-enc", "UTF-8", "figure.pdf", "-"); len(fonts) != 2 || !strings.Contains(text, "□◇¬→∇ (é\\") {
		t.Errorf("fonts %q, text %q", fonts, text)
	}
}

func TestEPSRunsAndStaysInItsBox(t *testing.T) {
	dir := t.TempDir()
	eps := written(t, figure(t, "paper", generated(8), "title", awkwardName, "size", "5x5in"), "eps")
	writeFile(t, filepath.Join(dir, "figure.eps"), eps)
	out := runTool(t, dir, "gs", "-q", "-dBATCH", "-dNOPAUSE", "-sDEVICE=bbox", "figure.eps")
	box := numbers(t, `%%BoundingBox: (\d+) (\d+) (\d+) (\d+)`, []byte(out))
	if !strings.HasPrefix(string(eps), "%!PS-Adobe-3.0 EPSF-3.0\n") || len(box) != 1 || min(box[0][2], box[0][3]) < 330 || max(box[0][2], box[0][3]) > 360 {
		t.Errorf("ghostscript says %s of %.100s", out, eps)
	}
}

func TestLaTeXCompilesAloneAndInAPaper(t *testing.T) {
	records := generated(60)
	var everyChar []rune
	for char := rune(1); char < 0x2700; char++ {
		if char < 0x400 || char >= 0x2000 {
			everyChar = append(everyChar, char)
		}
	}
	names := []string{awkwardName, "[a]", "*", "a_b--c", strings.Repeat("W", 5000)}
	for i := 0; i < len(everyChar); i += 64 {
		names = append(names, string(everyChar[i:min(i+64, len(everyChar))]))
	}
	for _, name := range names {
		for _, preset := range []string{"ori", "hba", awkwardName} {
			r := solved(name, preset, 1, 1)
			r.Net = name
			records = append(records, r)
		}
	}
	records = append(records, stopped("a", "ori", experiment.Timeout, 1), solved("a", "hba", 1, 1))

	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "hba.tex"), written(t, table(t, "hba", records, "title", awkwardName), "tex"))
	writeFile(t, filepath.Join(dir, "drw.tex"), written(t, table(t, "drw", records, "x", awkwardName), "tex"))
	writeFile(t, filepath.Join(dir, "summary.tex"), written(t, table(t, "summary", records), "tex"))
	writeFile(t, filepath.Join(dir, "paper.tex"), []byte(`\documentclass{article}\usepackage{booktabs}\begin{document}
\begin{table}\centering\input{summary}\end{table}\input{drw}\par The end.\end{document}`))
	for _, file := range []string{"hba.tex", "paper.tex"} {
		runTool(t, dir, "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", file)
	}
	if text := runTool(t, dir, "pdftotext", "paper.pdf", "-"); !strings.Contains(text, "The end.") || !strings.Contains(text, "Preset") {
		t.Errorf("the paper lacks its table or its end:\n%s", text)
	}
}

func TestTikZCompilesAloneAndInTwoColumns(t *testing.T) {
	dir, records := t.TempDir(), generated(130)
	for name, f := range map[string]*plots.Figure{
		"scatter": figure(t, "time", generated(200), "title", awkwardName, "labels", "dyn:"+strings.Repeat("ril", 20)),
		"cactus":  figure(t, "cactus memory", records, "grey", "on", "legend", "top-left", "xlabel", "50% & $more_"),
		"scaling": figure(t, "scaling time", records, "formulas", "LTLCardinality[1]", "size", "3.5x2in"),
		"paper":   figure(t, "paper", generated(20), "size", "7.16x2.4in"),
	} {
		writeFile(t, filepath.Join(dir, name+".tikz"), written(t, f, "tikz"))
	}
	writeFile(t, filepath.Join(dir, "page.tex"), []byte(`\documentclass[twocolumn]{article}\usepackage{tikz}
\textwidth=7.17in\columnsep=0.16in\oddsidemargin=-0.4in\begin{document}\parindent=0pt
\input{scatter.tikz}\par\input{cactus.tikz}\par\begin{figure}\input{scaling.tikz}\caption{Growth}\end{figure}
\begin{figure*}\input{paper.tikz}\end{figure*}The end.\end{document}`))
	for _, file := range []string{"page.tex", "scaling.tikz"} {
		log := runTool(t, dir, "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", file)
		if strings.Contains(log, "Overfull") || strings.Contains(log, "Font Warning") {
			t.Errorf("%s:\n%s", file, log)
		}
	}
	text := runTool(t, dir, "pdftotext", "page.pdf", "-")
	for _, want := range []string{"The end.", "50% & $more", "n in Family-PT-n", "(d) memory"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in the page:\n%s", want, text)
		}
	}
	if info := runTool(t, dir, "pdfinfo", "scaling.pdf"); !regexp.MustCompile(`(?s)Pages: +1\n.*252 x 144 pts`).MatchString(info) {
		t.Errorf("alone, the figure is not one page of its size:\n%s", info)
	}
	drawn := runTool(t, dir, "pdftocairo", "-svg", "scaling.pdf", "-")
	if marks := regexp.MustCompile(`stroke(="|:)rgb\(0%, ?44\.`).FindAllString(drawn, -1); len(marks) < 6 {
		t.Errorf("DYN has %d strokes, want its line, five marks and its entry in the legend", len(marks))
	}
}
