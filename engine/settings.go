package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Setting is one option in the form that users read and type.
type Setting struct {
	Key, Value, Help string
	// Choices are the values, or for a number some typical ones.
	Choices []string
}

type setting struct {
	key, help string
	choices   []string
	get       func(*Options) string
	set       func(*Options, string) error
}

// Settings lists every option with its value. Passing each to Set, in order, gives the same options.
func (o Options) Settings() []Setting {
	var list []Setting
	for _, s := range settingTable() {
		list = append(list, Setting{Key: s.key, Value: s.get(&o), Help: s.help, Choices: slices.Clone(s.choices)})
	}
	return list
}

// Set changes the option named key, ignoring letter case. On an error nothing changes.
func (o *Options) Set(key, value string) error {
	var keys []string
	for _, s := range settingTable() {
		if strings.EqualFold(s.key, key) {
			changed := *o
			if err := s.set(&changed, strings.ToLower(strings.TrimSpace(value))); err != nil {
				return fmt.Errorf("%s cannot be %q: %w", s.key, value, err)
			}
			*o = changed
			return nil
		}
		keys = append(keys, s.key)
	}
	return fmt.Errorf("unknown setting %q: the settings are %s", key, strings.Join(keys, ", "))
}

func settingTable() []setting {
	table := []setting{
		{"preset", "sets the switches at once; join with + and take away with -", presetNames, (*Options).preset, (*Options).setPreset},
		{"encoding", "how markings are packed", encodingNames, func(o *Options) string { return string(o.Encoding) }, (*Options).setEncoding},
		{"bound", "the first depth bound", []string{"off", "1000000"}, func(o *Options) string { return orOff(o.Bound > 0, strconv.Itoa(o.Bound)) }, (*Options).setBound},
		{"timeout", "time limit per formula", []string{"10s", "300s", "5m", "off"}, func(o *Options) string { return formatTimeout(o.Timeout) }, (*Options).setTimeout},
		{"memory", "memory limit per formula", []string{"512MB", "16GB", "off"}, func(o *Options) string { return formatBytes(o.Memory) }, (*Options).setMemory},
		{"threads", "the most threads to use", []string{"1", "2", "4"}, func(o *Options) string { return strconv.Itoa(max(o.Threads, 1)) }, (*Options).setThreads},
		{"seed", "seeds everything that is random", []string{"0", "1", "2"}, func(o *Options) string { return strconv.FormatUint(o.Seed, 10) }, (*Options).setSeed},
	}
	for _, s := range switchTable() {
		table = append(table, setting{s.key, s.help, []string{"on", "off"},
			func(o *Options) string { return orOff(s.get(o), "on") },
			func(o *Options, value string) error {
				if value != "on" && value != "off" {
					return errors.New("write on or off")
				}
				s.set(o, value == "on")
				return nil
			}})
	}
	return table
}

func orOff(on bool, value string) string {
	if on {
		return value
	}
	return "off"
}

var encodingNames = []string{"auto", "default", "safe", "nupn", "invariant"}

func (o *Options) setEncoding(value string) error {
	if !slices.Contains(encodingNames, value) {
		return fmt.Errorf("write one of %s", strings.Join(encodingNames, ", "))
	}
	o.Encoding = Encoding(value)
	return nil
}

func (o *Options) setBound(value string) error {
	if value == "off" {
		o.Bound = 0
		return nil
	}
	bound, err := strconv.Atoi(value)
	if err != nil || bound < 1 {
		return errors.New("write a positive whole number, or off")
	}
	o.Bound = bound
	return nil
}

func (o *Options) setThreads(value string) error {
	const most = 1024
	threads, err := strconv.Atoi(value)
	if err != nil || threads < 1 || threads > most {
		return fmt.Errorf("write a whole number from 1 to %d", most)
	}
	o.Threads = threads
	return nil
}

func (o *Options) setSeed(value string) (err error) {
	if o.Seed, err = strconv.ParseUint(value, 10, 64); err != nil {
		return errors.New("write a whole number from 0 to 2^64 - 1")
	}
	return nil
}

func (o *Options) setTimeout(value string) error {
	if value == "off" {
		o.Timeout = 0
		return nil
	}
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		value += "s"
	}
	timeout, err := time.ParseDuration(value)
	if err != nil || timeout <= 0 {
		return errors.New("write a positive time such as 300s or 5m, plain seconds, or off")
	}
	o.Timeout = timeout
	return nil
}

func formatTimeout(timeout time.Duration) string {
	return orOff(timeout > 0, strconv.FormatFloat(timeout.Seconds(), 'f', -1, 64)+"s")
}

// byteUnits are the prefixes of sizes, each 1,024 times the one before it.
const byteUnits = "kmgt"

func (o *Options) setMemory(value string) error {
	if value == "off" {
		o.Memory = 0
		return nil
	}
	number := strings.TrimRight(value, byteUnits+"ib")
	shift := -1
	switch unit := value[len(number):]; {
	case unit == "b":
		shift = 0
	case unit != "" && strings.Contains(byteUnits, unit[:1]) && slices.Contains([]string{"", "b", "ib"}, unit[1:]):
		shift = 10 * (strings.Index(byteUnits, unit[:1]) + 1)
	}
	amount, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	bytes := math.Ldexp(amount, shift)
	if err != nil || shift < 0 || math.IsNaN(bytes) || bytes < 1 || bytes > 1<<62 {
		return errors.New("write a size with its unit, such as 512MB or 16GB, or off")
	}
	o.Memory = int64(bytes)
	return nil
}

func formatBytes(bytes int64) string {
	if bytes <= 0 {
		return "off"
	}
	prefix := ""
	for _, unit := range strings.ToUpper(byteUnits) {
		if bytes%1024 != 0 {
			break
		}
		bytes, prefix = bytes/1024, string(unit)
	}
	return fmt.Sprintf("%d%sB", bytes, prefix)
}
