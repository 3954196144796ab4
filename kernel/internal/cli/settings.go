package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"enpac/engine"
)

// settingFlags are --preset, --timeout, --memory, --threads, --seed and --set.
type settingFlags struct {
	given []keyValue
}

type keyValue struct{ key, value string }

// settingFlag is one of them, as a flag's value. The key of --set is in what is typed.
type settingFlag struct {
	flags         *settingFlags
	key, typeName string
}

func (f settingFlag) String() string { return "" }

func (f settingFlag) Type() string { return f.typeName }

func (f settingFlag) Set(value string) error {
	key := f.key
	if key == "" {
		var found bool
		if key, value, found = strings.Cut(value, "="); !found {
			return usagef("write KEY=VALUE")
		}
	}
	f.flags.given = append(f.flags.given, keyValue{strings.TrimSpace(key), value})
	return nil
}

func (s *settingFlags) register(cmd *cobra.Command) {
	for _, flag := range []struct{ key, typeName, help string }{
		{"preset", "NAME", "best (the default), enpac, ori, dyn, drw or hba; join them as in dyn+drw"},
		{"timeout", "TIME", "time limit, as in 10s or 5m, or off (default 300s)"},
		{"memory", "SIZE", "memory limit, as in 512MB, or off (default 16GB, or 3/4 of what is available)"},
		{"threads", "N", "the most threads to use (default all cores)"},
		{"seed", "N", "seeds everything that is random (default 0)"},
	} {
		cmd.Flags().Var(settingFlag{s, flag.key, flag.typeName}, flag.key, flag.help)
		completeWith(cmd, flag.key, func() []string { return settingChoices(flag.key) })
	}
	cmd.Flags().Var(settingFlag{s, "", "KEY=VALUE"}, "set", "any setting, as in dyn=off or encoding=safe; may be repeated")
	completeWith(cmd, "set", func() []string { return settingChoices("") })
}

// settingChoices lists the values of one setting, or with no key every KEY=VALUE.
func settingChoices(key string) []string {
	var all []string
	for _, setting := range engine.DefaultOptions().Settings() {
		if setting.Key == key {
			return setting.Choices
		}
		for _, choice := range setting.Choices {
			all = append(all, cobra.CompletionWithDesc(setting.Key+"="+choice, setting.Help))
		}
	}
	return all
}

// apply passes the settings to set, presets first so that they undo no switch.
func (s *settingFlags) apply(set func(key, value string) error) error {
	for _, presets := range []bool{true, false} {
		for _, given := range s.given {
			if strings.EqualFold(given.key, "preset") != presets {
				continue
			}
			if err := set(given.key, given.value); err != nil {
				return usageError{err}
			}
		}
	}
	return nil
}

// options returns the default options, changed by the flags.
func (s *settingFlags) options() (engine.Options, error) {
	options := engine.DefaultOptions()
	err := s.apply(options.Set)
	return options, err
}
