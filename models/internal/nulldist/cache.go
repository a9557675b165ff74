package nulldist

import (
	"context"
	"slices"
	"sync"
)

// shared serves every interpreter of the process.
var shared = &cache{mostDesigns: 64, mostNumbers: 4 << 20}

// cache keeps the draws of the designs last used. It is safe for concurrent use.
type cache struct {
	mostDesigns, mostNumbers int

	mu      sync.Mutex
	entries []entry               // the least recently used first
	running map[key]chan struct{} // each is closed when its simulation ends
}

type entry struct {
	key   key
	draws []Sorted
}

// get returns the draws under k, and simulates them if they are not there. While
// one caller simulates, others wait; if it fails or is cancelled, the next one tries.
func (c *cache) get(ctx context.Context, k key, simulate func() ([]Sorted, error)) (draws []Sorted, err error) {
	for {
		found, busy := c.claim(k)
		if found != nil {
			return found, nil
		}
		if busy == nil {
			break
		}
		select {
		case <-busy:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	defer func() { c.release(k, draws) }()
	return simulate()
}

// claim returns the draws, or else a channel to wait on, or else nothing: then
// the caller must simulate, and call release.
func (c *cache) claim(k key) (draws []Sorted, busy <-chan struct{}) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.entries, func(e entry) bool { return e.key == k }); i >= 0 {
		found := c.entries[i]
		c.entries = append(slices.Delete(c.entries, i, i+1), found)
		return found.draws, nil
	}
	if done, ok := c.running[k]; ok {
		return nil, done
	}
	if c.running == nil {
		c.running = map[key]chan struct{}{}
	}
	c.running[k] = make(chan struct{})
	return nil, nil
}

// release ends a claim, and keeps the draws unless they are nil or too many.
func (c *cache) release(k key, draws []Sorted) {
	c.mu.Lock()
	defer c.mu.Unlock()
	close(c.running[k])
	delete(c.running, k)
	if draws == nil || numbers(draws) > c.mostNumbers {
		return
	}
	c.entries = append(c.entries, entry{k, draws})
	held := 0
	for _, e := range c.entries {
		held += numbers(e.draws)
	}
	for len(c.entries) > c.mostDesigns || held > c.mostNumbers {
		held -= numbers(c.entries[0].draws)
		c.entries = slices.Delete(c.entries, 0, 1)
	}
}

func numbers(draws []Sorted) int {
	n := 0
	for _, statistic := range draws {
		n += len(statistic)
	}
	return n
}
