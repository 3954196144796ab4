package session

// This file accepts the other ways in which people write an option: --timeout 10s, timeout 10s,
// timeout = 10s and timeout=10 s. Each is taken only where it can mean nothing else: the word
// is one of the command's keys, and no node or formula has that name.

import (
	"regexp"
	"slices"
	"strings"

	"enpac/engine/petri"
	"enpac/internal/lazy"
	"enpac/kernel/internal/script"
)

var (
	// looseKey is a key with the dashes before it and the sign after it, if it has them.
	looseKey    = lazy.Regexp(`^(-{0,2}|[–—])([A-Za-z]+)(\s*[=:]|\s|$)`)
	plainNumber = lazy.Regexp(`^[0-9.]+(x[0-9.]+)?$`)
	timeInWords = lazy.Regexp(`(?i)^([0-9.]+) ?(?:(s)ec(?:ond)?|(m)in(?:ute)?|(h)(?:ou)?r)s?$`)
	// unitsOf matches what may stand apart from the number of a key.
	unitsOf = map[string]func() *regexp.Regexp{
		"timeout": lazy.Regexp(`(?i)^(ms|s|m|h|(sec|second|min|minute|hr|hour)s?)$`),
		"memory":  lazy.Regexp(`(?i)^([kmgt](i?b)?|b)$`),
		"font":    lazy.Regexp(`(?i)^pt$`),
		"size":    lazy.Regexp(`(?i)^(cm|mm|in|pt)$`),
	}
)

// takeLooseOptions moves such options from the arguments to c.loose.
func (c *call) takeLooseOptions() error {
	if len(c.keysOf(c.command)) == 0 {
		return nil
	}
	previous, end := script.Span{}, 0
	for _, field := range c.cell.Fields(c.args) {
		if field.Start < end {
			continue
		}
		if c.cell.Raw(field) == "--set" {
			c.cell = c.cell.Without(field)
			continue
		}
		option, found, err := c.looseOption(previous, script.Span{Start: field.Start, End: c.args.End})
		if err != nil {
			return err
		}
		previous, end = field, max(field.End, option.Value.End)
		if found {
			c.loose = append(c.loose, option)
			c.cell = c.cell.Without(field.To(option.Value.Span))
		}
	}
	c.args = c.cell.Trim(c.args)
	return nil
}

// looseOption reads the option at the start of rest. One in the usual form is returned, but not as found.
func (c *call) looseOption(previous, rest script.Span) (option script.Option, found bool, err error) {
	parts := looseKey().FindStringSubmatch(c.cell.Raw(rest))
	if parts == nil {
		return option, false, nil
	}
	dashes, name, sign := parts[1], parts[2], strings.TrimSpace(parts[3])
	setting, known := findKey(c.keysOf(c.command), name)
	if !known || c.mayBeName(name) || strings.EqualFold(c.cell.Raw(previous), "as") {
		return option, false, nil
	}
	start := rest.Start + len(dashes)
	key := script.Word{Span: script.Span{Start: start, End: start + len(name)}, Value: name}
	after := script.Span{Start: rest.Start + len(parts[0]), End: rest.End}
	following := c.cell.Fields(after)
	// A bare word may be the name of a file, or ask set for a listing.
	isPath := sign == ":" && !c.command.takesSettings
	isSign := len(name) == 1 // as in 8cm x 6cm
	if dashes == "" && sign != "=" && (isPath || isSign || !c.startsValue(following)) {
		return option, false, nil
	}
	value, err := c.cell.OptionValue(key, after)
	if err != nil {
		return option, false, err
	}
	option = script.Option{Key: key, Value: value}
	if unit, has := c.unitAfter(setting.Key, value, previous); has {
		option.Value = script.Word{Span: value.To(unit), Value: value.Value + c.cell.Raw(unit)}
		return option, true, nil
	}
	_, _, usual := c.cell.CutKey(rest)
	return option, !usual || value.Start > after.Start || len(c.cell.Fields(value.Span)) > 1, nil
}

// startsValue reports whether the fields begin with what can be the value of the word before them.
func (c *call) startsValue(fields []script.Span) bool {
	if len(fields) == 0 {
		return false
	}
	_, _, isOption := c.cell.CutKey(fields[0])
	return !isOption && !strings.EqualFold(c.cell.Raw(fields[0]), "as")
}

// unitAfter returns the unit that stands apart from a number, as in 10 s.
func (c *call) unitAfter(key string, value script.Word, previous script.Span) (script.Span, bool) {
	fields := c.cell.Fields(script.Span{Start: value.End, End: c.args.End})
	if len(fields) == 0 || unitsOf[key] == nil || !plainNumber().MatchString(value.Value) {
		return script.Span{}, false
	}
	unit := c.cell.Raw(fields[0])
	// In check timeout=10 s, the formula may be the place s. It is not if the formula has come before.
	_, _, afterOption := c.cell.CutKey(previous)
	formulaMayFollow := previous == script.Span{} || afterOption && c.onlyOptionsBefore(previous)
	isFormula := formulaMayFollow && c.mayBeName(unit)
	return fields[0], unitsOf[key]().MatchString(unit) && !isFormula
}

func (c *call) onlyOptionsBefore(field script.Span) bool {
	words, _, err := c.cell.Arguments(script.Span{Start: c.args.Start, End: field.Start})
	return err == nil && len(words) == 0
}

// mayBeName reports whether the command takes a formula in which the word names something.
func (c *call) mayBeName(word string) bool {
	n := c.current()
	if n == nil || !c.command.takesFormula() {
		return false
	}
	isTransition := func(t petri.Transition) bool { return t.ID == word || t.Name == word }
	return n.hasPlace(word) || slices.ContainsFunc(n.model.Nodes().Transitions, isTransition) ||
		c.named(n)[word] != nil || c.isExam(n, word, false)
}

// usualSpelling returns an option's value, with a time such as 5min as the engine spells it.
func usualSpelling(option script.Option) string {
	value := option.Value.Value
	if option.Key.Is("timeout") {
		return timeInWords().ReplaceAllString(value, "$1$2$3$4")
	}
	return value
}
