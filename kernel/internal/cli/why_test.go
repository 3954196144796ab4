package cli

import "testing"

func TestCheckWithWhy(t *testing.T) {
	why := func(formula string, flags ...string) []string {
		return append([]string{"check", "example:mutex", "--why", "--formula", formula}, flags...)
	}
	expect(t, 0, lines("formula-00 TRUE"), "`free + crit0 + crit1 = 1` is a place invariant", why("G !(crit0 & crit1)")...)
	expect(t, 0, lines("formula-00 FALSE"), "It is lost at step 2, when `enter0` fires", why("G !crit0")...)
	expect(t, 0, `.*"why":\{"notes":\[\{"topic":"reason".*"vacuous":\["wait0"\]\}\}\n`, "", why("G (free | locked | wait0)", "--json")...)
	expect(t, 0, `.*"run":\{"prefix":.*"lost_at":2,"settled":true\}\}\n`, "", why("G !crit0", "--json")...)
	expect(t, 0, lines("formula-00 CANNOT_COMPUTE"), "`--preset best`",
		"check", "example:kanban(20)", "--why", "--formula", "G !deadlock", "--preset", "ori", "--memory", "4MB")
}
