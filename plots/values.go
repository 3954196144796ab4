package plots

// This file reads the values of options.

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"enpac/plots/internal/chart"
)

func require(ok bool, advice string) error {
	if !ok {
		return errors.New(advice)
	}
	return nil
}

// splitList cuts at the commas outside brackets, since a name such as lock(2,3) may have some.
func splitList(text string) []string {
	var items []string
	depth, start := 0, 0
	for i, char := range text {
		switch {
		case char == '(' || char == '[':
			depth++
		case char == ')' || char == ']':
			depth = max(0, depth-1)
		case char == ',' && depth == 0:
			items, start = append(items, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(items, strings.TrimSpace(text[start:]))
}

func parseList(text, what string) ([]string, error) {
	items := splitList(text)
	return items, require(!slices.Contains(items, ""), "write "+what+" with commas between them")
}

// renaming is a name, and the text that a figure has for it.
type renaming struct{ name, text string }

// parseLabels reads ori:Baseline,enpac:Ours. An item without a colon goes on with the label before it.
func parseLabels(text string) ([]renaming, error) {
	var labels []renaming
	for _, item := range splitList(text) {
		name, label, named := strings.Cut(item, ":")
		name, label = strings.TrimSpace(name), strings.TrimSpace(label)
		switch {
		case named && name != "" && label != "":
			labels = append(labels, renaming{name, label})
		case !named && name != "" && len(labels) > 0:
			labels[len(labels)-1].text += ", " + name
		default:
			return nil, errors.New("write names and their labels, as in ori:Baseline,enpac:Ours")
		}
	}
	return labels, nil
}

// parseLimits reads 0.01,100 or 0.01..100. An end that is left out, or is auto, follows the values.
func parseLimits(text string) (chart.Limits, error) {
	advice := errors.New("write two numbers in the unit of the axis, the lower first, as in 0.01,100; auto leaves an end free")
	parts := strings.Split(strings.NewReplacer("..", ",", ":", ",").Replace(strings.Trim(text, "()[]")), ",")
	if len(parts) != 2 {
		return chart.Limits{}, advice
	}
	var ends [2]*float64
	for i, part := range parts {
		if part = strings.TrimSpace(part); part == "" || part == "auto" {
			continue
		}
		value, err := strconv.ParseFloat(part, 64)
		if err != nil || !(math.Abs(value) <= 1e100) {
			return chart.Limits{}, advice
		}
		ends[i] = &value
	}
	if ends[0] != nil && ends[1] != nil && *ends[0] >= *ends[1] {
		return chart.Limits{}, advice
	}
	return chart.Limits{Low: ends[0], High: ends[1]}, nil
}

// onOrOff returns on or off for the words that mean them, and any other word as it is.
func onOrOff(word string) string {
	switch word {
	case "true", "yes":
		return "on"
	case "false", "no", "none":
		return "off"
	}
	return word
}

func legendPositions() []string {
	var names []string
	for _, p := range []chart.Position{
		chart.Below, chart.Above, chart.Right, chart.TopLeft, chart.TopRight, chart.BottomLeft, chart.BottomRight, chart.Off,
	} {
		names = append(names, string(p))
	}
	return names
}

// parseLegend also takes the words of other plotting tools, such as top and "upper left".
func parseLegend(word string) (chart.Position, error) {
	word = strings.NewReplacer(" ", "-", "upper", "top", "lower", "bottom").Replace(onOrOff(word))
	switch word {
	case "on", "bottom":
		return chart.Below, nil
	case "top":
		return chart.Above, nil
	}
	return chart.Position(word), require(slices.Contains(legendPositions(), word), "write one of "+strings.Join(legendPositions(), ", "))
}

// Lengths, in points. The widths are those of IEEE's two-column papers.
const (
	inch        = 72.0
	centimetre  = inch / 2.54
	columnWidth = 3.5 * inch
	pageWidth   = 7.16 * inch
)

// parseSize reads column, page, 8cm, 12x8cm or 12cmx3in. A height that is not given is zero.
func parseSize(text string) (width, height float64, err error) {
	switch text {
	case "column", "ieee":
		return columnWidth, 0, nil
	case "page":
		return pageWidth, 0, nil
	}
	var lengths [2]float64
	var unit float64
	parts := strings.Split(strings.ReplaceAll(text, "×", "x"), "x")
	for i, part := range slices.Backward(parts) {
		part = strings.TrimSpace(part)
		number := strings.TrimRight(part, "abcdefghijklmnopqrstuvwxyz")
		if name := part[len(number):]; name != "" {
			unit = map[string]float64{"cm": centimetre, "mm": centimetre / 10, "in": inch, "inch": inch, "inches": inch, "pt": 1}[name]
		}
		value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if err != nil || unit == 0 || i >= len(lengths) {
			return 0, 0, errors.New("write column, page, a width such as 8cm, or a width and a height such as 3.5x3in")
		}
		if lengths[i] = value * unit; lengths[i] < 2*centimetre || lengths[i] > 60*centimetre {
			return 0, 0, errors.New("a length must be from 2cm to 60cm")
		}
	}
	return lengths[0], lengths[1], nil
}
