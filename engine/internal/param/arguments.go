package param

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxInstances limits the nets that one source stands for.
const maxInstances = 10_000

// Argument gives values to the parameter with the name, or if that is empty to the one at its own position.
type Argument struct {
	Name   string
	Values []int64
}

// Arguments are what stands in the brackets of a source.
type Arguments []Argument

// ErrArguments is wrapped by the error for arguments that cannot be read.
var ErrArguments = errors.New("write whole numbers in the brackets, as in (5) or (N=5); compare also takes a range such as (2..8), or a list such as (2,4,8)")

// CutArguments splits lock(5) into lock and 5.
func CutArguments(source string) (base, arguments string, found bool) {
	open := strings.LastIndexByte(source, '(')
	if open <= 0 || !strings.HasSuffix(source, ")") {
		return source, "", false
	}
	return source[:open], source[open+1 : len(source)-1], true
}

// ParseArguments reads numbers and ranges with commas between them. Those after NAME= all belong to that name.
func ParseArguments(text string) (Arguments, error) {
	var list Arguments
	for item := range strings.SplitSeq(text, ",") {
		name, numbers, named := strings.Cut(item, "=")
		name = strings.TrimSpace(name)
		switch {
		case named && name == "":
			return nil, ErrArguments
		case named && slices.ContainsFunc(list, func(a Argument) bool { return a.Name == name }):
			return nil, fmt.Errorf("%.40s is given twice", name)
		case named:
			list = append(list, Argument{Name: name})
		case len(list) == 0 || list[len(list)-1].Name == "":
			list = append(list, Argument{})
			fallthrough
		default:
			numbers = item
		}
		if err := list[len(list)-1].add(numbers); err != nil {
			return nil, err
		}
		if len(list) > maxInstances {
			return nil, errTooMany
		}
	}
	return list, nil
}

var errTooMany = fmt.Errorf("this stands for more than %d nets", maxInstances)

func (a *Argument) add(numbers string) error {
	from, to, isRange := strings.Cut(numbers, "..")
	if !isRange {
		to = from
	}
	first, errFirst := strconv.ParseInt(strings.TrimSpace(from), 10, 64)
	last, errLast := strconv.ParseInt(strings.TrimSpace(to), 10, 64)
	switch {
	case errFirst != nil || errLast != nil || first < 0 && -first < 0:
		return ErrArguments
	case last < first:
		return fmt.Errorf("the range %d..%d is empty: write %[2]d..%[1]d", first, last)
	case uint64(last-first) >= uint64(maxInstances-len(a.Values)):
		return errTooMany
	}
	for i := range last - first + 1 {
		a.Values = append(a.Values, first+i)
	}
	return nil
}

// For returns the value that is given to the parameter with that name and position.
func (list Arguments) For(name string, position int) (value int64, given bool) {
	for i, a := range list {
		if a.Name == name || a.Name == "" && i == position {
			return a.Values[0], true
		}
	}
	return 0, false
}

// Check returns an error unless the arguments choose one instance of a net with these parameters.
func (list Arguments) Check(parameters Scope) error {
	instances, err := list.Instances(parameters)
	if err == nil && len(instances) > 1 {
		return fmt.Errorf("this stands for %d nets, and only compare takes several: give each parameter one value", len(instances))
	}
	return err
}

// Instances returns the arguments of each net that the list stands for, as text.
// If the net has one parameter, all the numbers are values of that one.
func (list Arguments) Instances(parameters Scope) ([]string, error) {
	if len(list) > 0 && len(parameters) == 0 {
		return nil, errors.New("the net has no parameters: leave out the brackets, or declare one as in param N = 3")
	}
	if len(parameters) == 1 && len(list) > 1 && list[len(list)-1].Name == "" {
		var all Argument
		for _, a := range list {
			if all.Values = append(all.Values, a.Values...); len(all.Values) > maxInstances {
				return nil, errTooMany
			}
		}
		list = Arguments{all}
	}
	instances := []string{""}
	for i, a := range list {
		position, prefix := parameters.Find(a.Name), ","
		switch {
		case a.Name == "" && i >= len(parameters):
			return nil, fmt.Errorf("the net has only the parameters %s: for a list of values, name one, as in %s=10,20,50", parameters.names(), parameters[0].Name)
		case a.Name != "" && position < 0:
			return nil, fmt.Errorf("the net has no parameter %.40s: it has %s", a.Name, parameters.names())
		case a.Name != "" && position < i && list[position].Name == "":
			return nil, fmt.Errorf("%s is given twice", a.Name)
		case len(instances)*len(a.Values) > maxInstances:
			return nil, errTooMany
		case a.Name != "":
			prefix += a.Name + "="
		}
		var longer []string
		for _, start := range instances {
			for _, value := range a.Values {
				longer = append(longer, strings.TrimPrefix(start+prefix, ",")+strconv.FormatInt(value, 10))
			}
		}
		instances = longer
	}
	return instances, nil
}

// InstanceName names the instance of a family that has these parameters, in the same way however they were given.
func InstanceName(family string, parameters Scope) string {
	if len(parameters) == 1 {
		return fmt.Sprintf("%s(%d)", family, parameters[0].Value)
	}
	return family + "(" + strings.ReplaceAll(parameters.String(), " ", "") + ")"
}
