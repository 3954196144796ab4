package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"enpac/engine"
	"enpac/plots/internal/chart"
)

// Options shape a figure or a table. The zero value has the defaults; change it with Set.
type Options struct {
	x, nets, formulas, fair []string
	y, by, param, title     string
	labels                  []renaming
	xAxis, yAxis            axisOptions
	log                     string
	legend                  chart.Position
	// Lengths are in points.
	width, height, font float64
	grey                bool
	top                 int
	// given lists the keys that were set.
	given []string
}

func groupings() []string { return []string{"preset", "net", "family", "encoding", "verdict"} }

func logChoices() []string { return []string{"on", "off", "x", "y", "xy"} }

// Keys lists the options with their defaults.
func Keys() []engine.Setting {
	return []engine.Setting{
		{Key: "x", Help: "the presets to show, with commas between them; by default all"},
		{Key: "y", Value: "ori", Help: "the baseline preset"},
		{Key: "nets", Help: "the nets or families to show, in which * is any text; by default all"},
		{Key: "formulas", Help: "the formulas or examinations to show, in which * is any text; by default all"},
		{Key: "fair", Help: "the fairness assumptions whose runs to show, in which * is any text, or off; by default all"},
		{Key: "param", Help: "the parameter on the x axis, where nets have several; by default the first that varies"},
		{Key: "by", Value: "preset", Help: "what gives a point its colour and shape", Choices: groupings()},
		{Key: "title", Help: "a line above the figure or table"},
		{Key: "labels", Help: "other names for presets, nets or families, as in ori:Baseline,enpac:Ours"},
		{Key: "xlabel", Help: "the text under the x axis"},
		{Key: "ylabel", Help: "the text beside the y axis"},
		{Key: "xlim", Help: "the ends of the x axis, as in 0.01,100 or auto,100"},
		{Key: "ylim", Help: "the ends of the y axis"},
		{Key: "log", Value: "on", Help: "the axes with a log scale; on means those of time, memory or states", Choices: logChoices()},
		{Key: "legend", Value: string(chart.Below), Help: "where the legend stands", Choices: legendPositions()},
		{Key: "size", Value: "column", Help: "an IEEE column or page, a width, or a width and a height", Choices: []string{"column", "page", "8cm", "12x8cm", "3.5x3in"}},
		{Key: "font", Value: "8pt", Help: "the size of a figure's text", Choices: []string{"7pt", "8pt", "10pt"}},
		{Key: "grey", Value: "off", Help: "draw without colour", Choices: []string{"on", "off"}},
		{Key: "top", Help: "the most rows of a table for each net: the formulas that took longest", Choices: []string{"1", "2", "5"}},
	}
}

// Set changes the option with one of the Keys. After an error the options are as they were.
func (o *Options) Set(key, value string) error {
	key = strings.ToLower(key)
	key = cmp.Or(map[string]string{"gray": "grey", "greyscale": "grey", "grayscale": "grey", "fontsize": "font"}[key], key)
	var keys []string
	for _, setting := range Keys() {
		keys = append(keys, setting.Key)
	}
	if !slices.Contains(keys, key) {
		return fmt.Errorf("there is no option %q: the options are %s", key, strings.Join(keys, ", "))
	}
	changed := *o
	if err := changed.set(key, strings.TrimSpace(value)); err != nil {
		return fmt.Errorf("%s cannot be %q: %w", key, value, err)
	}
	changed.given = append(slices.Clip(o.given), key)
	*o = changed
	return nil
}

func (o *Options) set(key, value string) (err error) {
	word := strings.ToLower(value)
	switch key {
	case "x":
		o.x, err = parseList(value, "presets")
	case "y":
		o.y, err = value, require(value != "", "write a preset")
	case "nets":
		o.nets, err = parseList(value, "nets, families or patterns")
	case "formulas":
		o.formulas, err = parseList(value, "formulas or patterns")
	case "fair":
		o.fair, err = append(slices.Clip(o.fair), value), require(value != "", "write assumptions, a pattern or off")
	case "param":
		o.param, err = value, require(value != "", "write the name of a parameter, such as N")
	case "by":
		o.by, err = word, require(slices.Contains(groupings(), word), "write one of "+strings.Join(groupings(), ", "))
	case "title":
		o.title = value
	case "labels":
		o.labels, err = parseLabels(value)
	case "xlabel":
		o.xAxis.label = &value
	case "ylabel":
		o.yAxis.label = &value
	case "xlim":
		o.xAxis.limits, err = parseLimits(word)
	case "ylim":
		o.yAxis.limits, err = parseLimits(word)
	case "log":
		o.log = cmp.Or(map[string]string{"both": "xy", "x,y": "xy"}[word], onOrOff(word))
		err = require(slices.Contains(logChoices(), o.log), "write x, y or xy for the axes with a log scale, or on or off")
	case "legend":
		o.legend, err = parseLegend(word)
	case "size":
		o.width, o.height, err = parseSize(word)
	case "font":
		o.font, err = strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(word, "pt")), 64)
		err = require(err == nil && o.font >= 4 && o.font <= 48, "write a size from 4pt to 48pt")
	case "grey":
		o.grey = onOrOff(word) == "on"
		err = require(o.grey || onOrOff(word) == "off", "write on or off")
	case "top":
		o.top, err = strconv.Atoi(value)
		err = require(err == nil && o.top > 0, "write a whole number above 0")
	}
	return err
}

func (o *Options) fontSize() float64 { return cmp.Or(o.font, 8) }

// The keys that every table and figure takes, those that every figure takes, and those of a figure whose panels have like axes.
const (
	commonKeys = "nets formulas fair labels title "
	figureKeys = commonKeys + "log legend size font grey "
	axisKeys   = "xlabel ylabel xlim ylim "
)

// allow refuses an option that would have no effect. The keys have spaces between them.
func (o *Options) allow(what, keys string) error {
	for _, key := range o.given {
		if !slices.Contains(strings.Fields(keys), key) {
			return fmt.Errorf("%s= does not apply to %s, which takes %s", key, what, strings.Join(strings.Fields(keys), ", "))
		}
	}
	return nil
}

// shape applies the options to the axes of a panel. Without log=, or with log=on, they keep their scales.
func (o *Options) shape(p *chart.Panel) {
	o.xAxis.shape(&p.X)
	o.yAxis.shape(&p.Y)
	if o.log != "" && o.log != "on" {
		p.X.Log, p.Y.Log = strings.Contains(o.log, "x"), strings.Contains(o.log, "y")
	}
}

// axisOptions are the options of one axis. A label that is nil is the usual one.
type axisOptions struct {
	label  *string
	limits chart.Limits
}

func (o axisOptions) shape(a *chart.Axis) {
	a.Limits = o.limits
	if o.label != nil {
		a.Label = *o.label
	}
}
