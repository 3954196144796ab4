package budget

import (
	"slices"
	"testing"
)

func TestACheckThatPaysReportsWhatTheOneThatWorkedDid(t *testing.T) {
	for work, wantFees := range map[Work]int{Millisecond / 2: 1, 20 * Millisecond: 3, uncountedWork: 4} {
		var reports []Work
		b := Unlimited().Task(t.Context(), func(w Work) { reports = append(reports, w) })
		done := b.ShareInTurns()
		part := b.Allow(Uncapped)
		for part.Done() < work {
			_ = part.Spend(25 * Microsecond)
		}
		fees, worked := done(), reports
		reports = nil
		if err := b.Pay(fees); err != nil || fees != wantFees || !slices.Equal(reports, worked) {
			t.Errorf("work of %d: %d fees, reported as %v and paid as %v, %v", work, fees, worked, reports, err)
		}
	}
}

func TestSharedWorkCountsInFullAfterItsStart(t *testing.T) {
	b := Unlimited()
	defer b.Share()()
	for range 150 {
		_ = b.Spend(Millisecond)
	}
	if b.Done() != 50*Millisecond {
		t.Errorf("%d of 150 ms were counted", b.Done())
	}
}
