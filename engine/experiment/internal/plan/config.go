package plan

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"enpac/engine"
)

// Config is one preset with all its settings.
type Config struct {
	Preset, Settings, Version string
	// The limits, as numbers.
	Timeout time.Duration
	Memory  int64
	Threads int
}

// defaultMemory replaces the default memory limit in Settings. That limit depends on the free memory,
// and a journal's runs should be reused when it changes.
const defaultMemory = "memory=default"

// NewConfig returns the config that checks with o, under the name preset.
func NewConfig(preset, version string, o engine.Options, memoryIsDefault bool) *Config {
	if onlyPaper(o) {
		// These use one thread and nothing random, so a machine with more cores has the same settings.
		o.Threads, o.Seed = 1, 0
	}
	var settings []string
	for _, s := range o.Settings() {
		switch {
		case s.Key == "memory" && memoryIsDefault:
			settings = append(settings, defaultMemory)
		case s.Key == "seed" && o.Seed == 0:
			// Journals that name no seed were made with this one.
		default:
			settings = append(settings, s.Key+"="+s.Value)
		}
	}
	return &Config{preset, strings.Join(settings, " "), version, o.Timeout, o.Memory, max(o.Threads, 1)}
}

func onlyPaper(o engine.Options) bool {
	o.DYN, o.DRW, o.HBA = false, false, false
	return slices.ContainsFunc(o.Settings(), func(s engine.Setting) bool { return s.Key == "preset" && s.Value == "ori" })
}

// Options returns the options from which the config was made.
func (c *Config) Options() (engine.Options, error) {
	o := engine.Options{Memory: c.Memory}
	for setting := range strings.FieldsSeq(c.Settings) {
		if key, value, _ := strings.Cut(setting, "="); setting != defaultMemory {
			if err := o.Set(key, value); err != nil {
				return o, err
			}
		}
	}
	return o, nil
}

// Hash returns the hash of a formula.
func Hash(f *engine.Formula) string {
	sum := sha256.Sum256([]byte(f.String()))
	return fmt.Sprintf("%x", sum[:16])
}
