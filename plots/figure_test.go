package plots_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"enpac/engine/experiment"
	"enpac/plots"
)

func TestGoldenFigures(t *testing.T) {
	records := generated(24)
	golden(t, "time.svg", figure(t, "time", records))
	golden(t, "states.svg", figure(t, "states", records, "x", "HBA", "by", "verdict", "grey", "on", "size", "10x7cm", "font", "9", "title", "□◇ & <b>"))
	golden(t, "cactus.svg", figure(t, "cactus", records))
	golden(t, "paper.svg", figure(t, "paper", records))
	golden(t, "scaling.svg", figure(t, "scaling time", generated(130), "formulas", "LTLCardinality[1]", "legend", "above"))
	golden(t, "zeros.svg", figure(t, "time", awkward()["some zeros"]))
	golden(t, "timeouts.svg", figure(t, "time", awkward()["only timeouts"]))
}

// texts parses an SVG file strictly, and returns its texts.
func texts(t *testing.T, svg []byte) []string {
	t.Helper()
	var found []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		}
		if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(data)) > 0 {
			found = append(found, string(data))
		}
	}
}

func numbers(t *testing.T, pattern string, svg []byte) [][]float64 {
	t.Helper()
	var all [][]float64
	for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(svg, -1) {
		var values []float64
		for _, text := range match[1:] {
			v, err := strconv.ParseFloat(string(text), 64)
			if err != nil {
				t.Fatal(err)
			}
			values = append(values, v)
		}
		all = append(all, values)
	}
	return all
}

func TestPointsStandAtTheirValues(t *testing.T) {
	svg := written(t, figure(t, "time", []experiment.Record{
		solved("a", "ori", 0.01, 1), solved("a", "dyn", 0.1, 1),
		solved("b", "ori", 100, 1), solved("b", "dyn", 1000, 1),
		solved("c", "ori", 10, 1), solved("c", "dyn", 5, 1), solved("c", "dyn", 0.1, 1), solved("c", "dyn", 0.001, 1),
		stopped("d", "ori", experiment.Timeout, 1), solved("d", "dyn", 1, 1),
	}), "svg")
	circles := numbers(t, `M([\d.]+),([\d.]+)C`, svg)
	if len(circles) != 5 {
		t.Fatalf("%d circles, want four points and the legend's", len(circles))
	}
	origin := circles[0]
	decade := (circles[1][0] - origin[0]) / 4
	at := func(i int) (x, y float64) {
		return (circles[i][0] - origin[0]) / decade, (circles[i][1] - origin[1]) / decade
	}
	if _, y := at(1); math.Abs(y-4) > 0.01 {
		t.Errorf("the axes differ: four decades of x are %g of y", y)
	}
	if x, y := at(2); math.Abs(x) > 0.01 || math.Abs(y-3) > 0.01 {
		t.Errorf("the median of the repeats is %g, %g decades from the origin, want 0, 3", x, y)
	}
	if x, y := at(3); math.Abs(x-1) > 0.01 || y < math.Log10(300/0.01) {
		t.Errorf("the timeout is %g, %g decades from the origin, want 1 and past the limit", x, y)
	}
	for _, want := range []string{"DYN (1/0/0)", ">300", "ORI: time (s)", "Scatter chart of time: ORI against DYN, 4 points, 1 at a limit"} {
		if got := texts(t, svg); !slices.Contains(got, want) {
			t.Errorf("no %q in %q", want, got)
		}
	}
}

func TestAwkwardDataStaysInsideLabelledAxes(t *testing.T) {
	for name, records := range awkward() {
		for _, kind := range []string{"time", "memory", "states", "cactus", "cactus memory", "paper"} {
			svg := written(t, figure(t, kind, records), "svg")
			if powers := strings.Count(strings.Join(texts(t, svg), "\n"), "\n10\n"); powers < 2 {
				t.Errorf("%s, %s: %d labels on the log axes", name, kind, powers)
			}
		}
		records = append(onNet("a(1)", records...), onNet("a(2)", records...)...)
		for _, kind := range []string{"time", "states", "cactus", "scaling time"} {
			for _, options := range [][]string{
				nil, {"log", "off"}, {"log", "x"}, {"log", "y"}, {"xlim", "0.3,0.4", "ylim", "2,"}, {"log", "off", "xlim", ",-1", "ylim", "1e-90,1e-89"},
			} {
				staysInside(t, fmt.Sprint(name, ", ", kind, options), written(t, figure(t, kind, records, options...), "svg"))
			}
		}
		staysInside(t, name, written(t, figure(t, "paper", records), "svg"))
	}
}

func staysInside(t *testing.T, name string, svg []byte) {
	t.Helper()
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Errorf("%s: a coordinate is not a number", name)
	}
	size := numbers(t, `viewBox="0 0 ([\d.]+) ([\d.]+)"`, svg)[0]
	for _, p := range numbers(t, `[ML](-?[\d.e+]+),(-?[\d.e+]+)`, svg) {
		if p[0] < 0 || p[1] < 0 || p[0] > size[0] || p[1] > size[1] {
			t.Fatalf("%s: %v is outside %v", name, p, size)
		}
	}
}

func TestSameRecordsInAnyOrderGiveTheSameBytes(t *testing.T) {
	records := generated(40)
	shuffled := slices.Clone(records)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	same := func(kind, format string, a, b writer) {
		if file := written(t, a, format); !bytes.Equal(file, written(t, b, format)) || bytes.Contains(file, []byte("Date (D:2")) {
			t.Errorf("%s as %s depends on the order or the time", kind, format)
		}
	}
	for _, kind := range []string{"time", "cactus", "scaling time", "paper"} {
		for _, format := range plots.FigureFormats() {
			if format != "png" && format != "eps" && format != "pdf" || kind == "cactus" {
				same(kind, format, figure(t, kind, records, "title", "◇"), figure(t, kind, shuffled, "title", "◇"))
			}
		}
	}
	for _, kind := range []string{"dyn", "drw", "hba", "summary"} {
		for _, format := range plots.TableFormats() {
			same(kind, format, table(t, kind, records), table(t, kind, shuffled))
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	records := []experiment.Record{solved("a", "ori", 1, 1), solved("a", awkwardName, 2, 1), solved("a", strings.Repeat("long", 5000), 2, 1)}
	got := texts(t, written(t, figure(t, "time", records, "title", awkwardName), "svg"))
	want := strings.NewReplacer("\x01", "\uFFFD", "\xff", "\uFFFD").Replace(awkwardName)
	if i := slices.Index(got, want); i < 0 || !slices.Contains(got[i+1:], want) {
		t.Errorf("the title and the legend lack %q: %q", want, got)
	}
}

func TestManyPresetsHaveDifferentLooks(t *testing.T) {
	records := []experiment.Record{solved("a", "ori", 1, 1)}
	for i := range 20 {
		records = append(records, solved("a", fmt.Sprint("best-", i), 2, 1))
	}
	svg := written(t, figure(t, "time", records), "svg")
	// All points stand on one spot, so equal looks would give equal lines.
	markers := regexp.MustCompile(`<path.*stroke-width:0.65.*`).FindAllString(string(svg), -1)
	if slices.Sort(markers); len(slices.Compact(markers)) != 2*20 {
		t.Errorf("%d different markers in the frame and the legend, want 40", len(slices.Compact(markers)))
	}
}

func TestInlineStaysSmall(t *testing.T) {
	few, err := figure(t, "time", generated(50)).Inline()
	if err != nil || few.PNG != nil || !strings.HasPrefix(few.SVG, "<svg ") {
		t.Errorf("150 points: %v, %d bytes of PNG, %d of SVG", err, len(few.PNG), len(few.SVG))
	}
	crowded := figure(t, "time", generated(10_000))
	many, err := crowded.Inline()
	if err != nil || many.SVG != "" || len(many.PNG) > 400<<10 {
		t.Fatalf("30,000 points: %v, %d bytes of PNG, %d of SVG", err, len(many.PNG), len(many.SVG))
	}
	if err := crowded.Write(io.Discard, "tikz"); err == nil || !strings.Contains(err.Error(), "save it as .pdf") {
		t.Errorf("too many marks for TeX: %v", err)
	}
	if picture, err := png.Decode(bytes.NewReader(many.PNG)); err != nil || picture.Bounds().Dx() < many.Width {
		t.Errorf("the PNG is damaged or coarse: %v", err)
	}
}

func Benchmark160000Records(b *testing.B) {
	records := generated(40_000)
	for _, kind := range []string{"time", "cactus", "paper"} {
		b.Run(kind, func(b *testing.B) {
			for b.Loop() {
				f := figure(b, kind, records)
				if _, err := f.Inline(); err != nil {
					b.Fatal(err)
				}
				written(b, f, "pdf")
			}
		})
	}
	for _, kind := range []string{"hba", "summary"} {
		b.Run(kind, func(b *testing.B) {
			for b.Loop() {
				written(b, table(b, kind, records), "tex")
			}
		})
	}
}
