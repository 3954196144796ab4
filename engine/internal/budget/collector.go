package budget

// Go lets garbage grow as large as the live heap, and knows nothing of memory that is mapped outside it.
// So counting what is in use does not keep a process within a limit: the collector has to be steered too.
//
// The ceiling is what the process needs without the checks, plus their limits and a little slack.
// That, less what is mapped, becomes Go's soft memory limit. It always lies above what
// is live, so a host program that grows meanwhile gets more collections but is never starved.
//
// The soft limit belongs to the whole process. It is touched only while a check is large beside its own limit,
// is never raised above the host's, and is restored when the last such check ends.

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
)

// confinement is a budget's part in steering the collector.
type confinement struct {
	confined bool
	// The work and the bytes reported since the collector was last looked at.
	recentWork, recentBytes atomic.Int64
	// allocatedBefore is what the process had allocated when the budget first looked. The collector's mutex guards it.
	allocatedBefore int64
}

var collector struct {
	sync.Mutex
	// steering has the budgets that have grown large enough to matter.
	steering map[*memory]bool
	// host is the host program's soft limit, and set the one that is in force.
	host, set int64
	// base is what the process needed when the last budget began or ceased to steer.
	// ceiling was worked out after so many collections.
	base, ceiling, cycles int64
}

// Confine keeps the whole process, garbage included, near what it holds now plus the budget's limit, until release is called.
// It must come before the budget is used.
func (b *Budget) Confine() (release func()) {
	b.confined = b.most > 0
	return b.release
}

// steerAfter looks at the collector if enough has happened since the last look.
func (m *memory) steerAfter(work Work, bytes int64) {
	if m.confined && (m.recentWork.Add(int64(work)) > int64(Millisecond) || m.recentBytes.Add(bytes) > m.most/64) {
		m.recentWork.Store(0)
		m.recentBytes.Store(0)
		m.steer()
	}
}

func (m *memory) steer() {
	c := &collector
	c.Lock()
	defer c.Unlock()
	heap := readHeap()
	if !c.steering[m] {
		if m.allocatedBefore == 0 {
			m.allocatedBefore = heap.allocated
		}
		if heap.allocated-m.allocatedBefore+m.used.Load()+m.beside() < m.most/8 {
			return
		}
		// The last collection may date from an earlier check, and overstate what the process needs.
		if heap.needed > m.most/8 {
			runtime.GC()
			heap = readHeap()
		}
		if len(c.steering) == 0 {
			c.steering, c.host, c.set = map[*memory]bool{}, heap.limit, heap.limit
		}
		c.steering[m], c.base, c.cycles = true, heap.needed, -1
	}
	// The runtime heeds its limit only when it allocates, which a search that maps memory hardly does.
	if wanted := setLimit(heap); heap.resident > wanted {
		debug.FreeOSMemory()
		setLimit(readHeap())
	}
}

// setLimit works out how large Go's heap may be, and tells the runtime.
func setLimit(heap heapState) (wanted int64) {
	const leastSlack = 4 << 20
	c := &collector
	var limits, used, mapped int64
	for m := range c.steering {
		limits, used, mapped = limits+min(m.most, 1<<50), used+m.used.Load()+m.beside(), mapped+m.mapped.Load()
	}
	if heap.cycles != c.cycles {
		c.ceiling, c.cycles = min(c.base, heap.needed-(used-mapped))+limits, heap.cycles
	}
	slack := max((heap.needed+limits)/32, leastSlack)
	wanted = max(c.ceiling-mapped, heap.needed) + slack
	if heap.limit != c.set {
		c.host, c.set = heap.limit, heap.limit
	}
	// Setting the limit stops the world, so small changes wait.
	if next := min(wanted, c.host); next < c.set || next > c.set+slack/4 {
		c.set = min(wanted-slack/8, c.host)
		debug.SetMemoryLimit(c.set)
	}
	return wanted
}

func (b *Budget) release() {
	m := b.memory
	m.values = nil
	c := &collector
	c.Lock()
	defer c.Unlock()
	if !c.steering[m] {
		return
	}
	delete(c.steering, m)
	heap := readHeap()
	c.base, c.cycles = heap.needed, -1
	// The next check must not start on top of this one's garbage. But a timeout or an interrupt must not wait.
	switch {
	case heap.resident < m.most/8:
	case b.Err() != nil:
		go debug.FreeOSMemory()
	default:
		debug.FreeOSMemory()
	}
	if len(c.steering) == 0 && debug.SetMemoryLimit(-1) == c.set {
		debug.SetMemoryLimit(c.host)
	}
}

type heapState struct {
	// resident is all that the runtime holds, and needed the same without garbage, as of the last collection.
	resident, needed int64
	// allocated and cycles count from the start of the process.
	allocated, cycles, limit int64
}

func readHeap() heapState {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"},
		{Name: "/gc/heap/allocs:bytes"}, {Name: "/gc/cycles/total:gc-cycles"}, {Name: "/gc/gomemlimit:bytes"},
	}
	metrics.Read(samples)
	value := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	total, released, free, objects, live := value(0), value(1), value(2), value(3), value(4)
	return heapState{resident: total - released, needed: total - released - free - objects + live,
		allocated: value(5), cycles: value(6), limit: value(7)}
}
