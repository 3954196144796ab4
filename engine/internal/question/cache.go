package question

import (
	"maps"
	"sync"

	"enpac/engine/internal/budget"
)

// cache holds what checks on one net share. Each check that uses an entry counts it against its own memory limit.
// No lock is held while an entry is built, since its task may be suspended. So two tasks may now and then both build it.
type cache[K comparable, V any] struct {
	mutex   sync.Mutex
	entries map[K]entry[V]
	// fleeting is set if no later check will see the cache.
	fleeting bool
}

type entry[V any] struct {
	value V
	bytes int
	// fees is what budget.ShareInTurns has charged for it.
	fees int
}

// entryKey tells an entry from those of all other caches.
type entryKey[K comparable, V any] struct {
	cache *cache[K, V]
	key   K
}

// get returns the value for the key, which build makes if need be, with the bytes that it takes.
func (c *cache[K, V]) get(b *budget.Budget, key K, build builder[V]) (V, error) {
	return c.fetch(b, key, func() (e entry[V], err error) {
		if c.fleeting {
			e.value, e.bytes, err = build(b)
		} else {
			e.value, e.bytes, err = share(b, entryKey[K, V]{c, key}, build)
		}
		return e, err
	})
}

// getInTurns is get for a value that the other tasks can do without. They take their turns while it is built.
func (c *cache[K, V]) getInTurns(b *budget.Budget, key K, build builder[V]) (V, error) {
	return c.fetch(b, key, func() (e entry[V], err error) {
		if !c.fleeting {
			done := b.ShareInTurns()
			defer func() { e.fees = done() }()
		}
		e.value, e.bytes, err = build(b)
		return e, err
	})
}

func (c *cache[K, V]) fetch(b *budget.Budget, key K, build func() (entry[V], error)) (V, error) {
	if value, known := budget.Kept[V](b, entryKey[K, V]{c, key}); known {
		return value, nil
	}
	e, known := c.load(b, key)
	var err error
	if known {
		err = b.Pay(e.fees)
	} else {
		e, err = build()
	}
	if err != nil {
		var none V
		return none, err
	}
	value, err := budget.Keep(b, entryKey[K, V]{c, key}, e.value, e.bytes)
	// What a memory limit may have cut short must not weaken later checks.
	if !known && !b.Refused() {
		c.store(key, entry[V]{value, e.bytes, e.fees})
	}
	return value, err
}

// load also drops the entries for other keys, unless they are too small to matter to this check.
func (c *cache[K, V]) load(b *budget.Budget, key K) (entry[V], bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	maps.DeleteFunc(c.entries, func(other K, e entry[V]) bool { return other != key && e.matters(b) })
	e, known := c.entries[key]
	return e, known
}

// trim drops all entries that are large enough to matter to this check.
func (c *cache[K, V]) trim(b *budget.Budget) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	maps.DeleteFunc(c.entries, func(_ K, e entry[V]) bool { return e.matters(b) })
}

func (e entry[V]) matters(b *budget.Budget) bool {
	return b.Limit() > 0 && int64(e.bytes) > b.Limit()/16
}

func (c *cache[K, V]) store(key K, e entry[V]) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.entries == nil {
		c.entries = map[K]entry[V]{}
	}
	c.entries[key] = e
}
