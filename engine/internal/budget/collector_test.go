package budget

import (
	"runtime/debug"
	"testing"
)

func TestConfineRespectsAndRestoresTheHostsLimit(t *testing.T) {
	const limit = 64 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	steering := func() (release func()) {
		b := New(t.Context(), limit)
		release = b.Confine()
		if err := b.ReserveMapped(limit / 4); err != nil {
			t.Fatal(err)
		}
		return release
	}
	want := func(when string, low, high int64) {
		t.Helper()
		if got := debug.SetMemoryLimit(-1); got < low || got > high {
			t.Errorf("%s: the soft limit is %d, want %d to %d", when, got, low, high)
		}
	}
	debug.SetMemoryLimit(1 << 40)
	first, second := steering(), steering()
	first()
	want("while one of two checks is left", limit/2, 3*limit)
	second()
	want("after both", 1<<40, 1<<40)

	release := steering()
	debug.SetMemoryLimit(limit / 2)
	release()
	want("after the host has changed it", limit/2, limit/2)
	release = steering()
	want("under a host's lower limit", limit/2, limit/2)
	release()
}
