package budget

// The checks of an examination run one after another, and leave values and unfinished jobs to those that follow.
// Whatever is left counts against the memory limit of the check at hand, and is dropped as soon as that check needs the room.

import (
	"maps"
	"slices"
	"sync"
)

// Commons holds what the checks of one examination share. Its zero value is ready, and Drop frees it.
type Commons struct {
	mutex sync.Mutex
	jobs  map[any]*job
	// check is the account of the check at hand.
	check *memory
	// varies is set once the clock or a race between threads has had a say in what the commons hold.
	varies bool
}

// Admit lets a check use the commons, until it calls leave. It must come before the budget is used.
func (c *Commons) Admit(b *Budget) (leave func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.varies {
		b.Vary()
	}
	c.check, b.commons = b.memory, c
	return func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.check, c.varies = nil, b.MayVary() || b.Err() != nil
	}
}

// Drop ends all jobs, and forgets all values.
func (c *Commons) Drop() {
	c.mutex.Lock()
	jobs := slices.Collect(maps.Values(c.jobs))
	c.jobs = nil
	c.mutex.Unlock()
	for _, j := range jobs {
		j.drop()
	}
}

// Leave gives a value to the later checks, in place of the one that the key has, unless there is no room for it.
func Leave[K comparable, V any](b *Budget, key K, value V, bytes int) {
	c := b.commons
	j := &job{budget: c.newBudget(b), value: value, finished: true}
	if j.budget.Reserve(int64(bytes)) == nil {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.put(key, j)
	}
}

// Left returns the value that an earlier check has given to Leave, or else the zero value.
func Left[V any, K comparable](b *Budget, key K) (value V) {
	c := b.commons
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if j := c.jobs[key]; j != nil {
		value = j.value.(V)
	}
	return value
}

// newBudget returns a budget that outlives b, and has an account of its own under the same memory limit.
func (c *Commons) newBudget(b *Budget) *Budget {
	own := Unlimited()
	own.most, own.commons = b.most, c
	return own
}

// put adds a job. The caller holds the mutex.
func (c *Commons) put(key any, j *job) {
	if c.jobs == nil {
		c.jobs = map[any]*job{}
	}
	c.jobs[key] = j
}

// beside returns the bytes of the other accounts that are under the same limit.
func (m *memory) beside() (bytes int64) {
	c := m.commons
	if c == nil {
		return 0
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.check != nil && c.check != m {
		bytes = c.check.used.Load()
	}
	for _, j := range c.jobs {
		if j.budget.memory != m {
			bytes += j.budget.used.Load()
		}
	}
	return bytes
}

// fits reports whether the account may hold so many bytes. The commons make room for a check, but not for their own jobs.
func (m *memory) fits(bytes int64) bool {
	switch {
	case m.most == 0 || bytes+m.beside() <= m.most:
		return true
	case bytes > m.most || !m.commons.serves(m):
		return false
	}
	m.commons.Drop()
	return true
}

// serves reports whether the account is that of the check at hand.
func (c *Commons) serves(m *memory) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.check == m
}
