package budget

import "math"

const (
	// reportEvery is how much work a meter gathers before it tells the budget.
	reportEvery = 25 * Microsecond
	// reserveAhead is how many bytes a meter reserves beyond its need, so that it seldom has to ask.
	reserveAhead = 1 << 12
)

// Meter counts the steps and the bytes of one job on one goroutine, cheaply enough for an inner loop.
//
// Its first error stays. So a job need not pass errors up through its loops: each loop ends when
// Spend or Hold says false, and at the end the job looks at Err and drops what it has built.
type Meter struct {
	budget   *Budget
	stepCost Work
	// Spend has nothing to do but count until steps reaches next.
	steps, reported, next, limit int64
	held, reserved               int64
	err                          error
}

// Meter returns a meter for a job whose steps each take about stepCost. The job must close it.
func (b *Budget) Meter(stepCost Work) *Meter {
	m := &Meter{budget: b, stepCost: stepCost, limit: math.MaxInt64, err: b.Err()}
	m.plan()
	return m
}

// Spend counts steps, and reports whether the job may go on.
func (m *Meter) Spend(steps int) bool {
	m.steps += int64(steps)
	return m.steps < m.next || m.report()
}

func (m *Meter) report() bool {
	if m.err == nil && m.steps-m.reported >= m.period() {
		m.err = m.budget.Spend(Work(m.steps-m.reported) * m.stepCost)
		m.reported = m.steps
	}
	m.plan()
	return m.err == nil && !m.Spent()
}

func (m *Meter) period() int64 { return int64(reportEvery/m.stepCost) + 1 }

func (m *Meter) plan() {
	m.next = min(m.reported+m.period(), m.limit)
	if m.err != nil {
		m.next = math.MinInt64
	}
}

// Steps returns the steps counted so far.
func (m *Meter) Steps() int64 { return m.steps }

// Allow makes Spend say false after so many more steps, until the next Allow. That is no error:
// it is for a job that keeps what it has found by then. The limit is exact, and so is repeatable.
func (m *Meter) Allow(steps int64) {
	m.limit = m.steps + min(steps, math.MaxInt64-m.steps)
	m.plan()
}

// Spent reports whether the steps that Allow gave are used up.
func (m *Meter) Spent() bool { return m.steps >= m.limit }

// Hold announces bytes that stay in use until Close, and reports whether the meter is free of errors.
// A negative number takes back bytes, which the job may then use again.
func (m *Meter) Hold(bytes int) bool {
	m.held += int64(bytes)
	if m.held > m.reserved && m.err == nil {
		more := m.held - m.reserved + reserveAhead
		if err := m.budget.Reserve(more); err != nil {
			m.Fail(err)
		} else {
			m.reserved += more
		}
	}
	return m.err == nil
}

// Held returns the bytes that the job holds now.
func (m *Meter) Held() int { return int(m.held) }

// Fail ends the job with err, unless err is nil or the job has an error already.
func (m *Meter) Fail(err error) {
	if m.err == nil {
		m.err = err
		m.plan()
	}
}

// Err returns the first error of the job.
func (m *Meter) Err() error { return m.err }

// Budget returns the budget that the meter reports to.
func (m *Meter) Budget() *Budget { return m.budget }

// Close reports the last steps, and gives the job's bytes back. Err and Steps stay as they are.
func (m *Meter) Close() {
	m.budget.Release(m.reserved)
	m.held, m.reserved = 0, 0
	// The job is over, so it does not matter to it whether the budget ends here.
	_ = m.budget.Spend(Work(m.steps-m.reported) * m.stepCost)
	m.reported = m.steps
}
