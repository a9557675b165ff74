package work

import (
	"context"
	"io"
	"sync"
)

// reportStep is the share of a task between two reports.
const reportStep = 0.002

// Progress counts the work done on one task. It is safe for concurrent use,
// and a nil *Progress does nothing.
type Progress struct {
	task   string
	total  float64
	report func(task string, share float64)

	mu         sync.Mutex
	done, next float64
}

// NewProgress starts a task of total units. The caller must call Done.
func NewProgress(ctx context.Context, task string, total float64) *Progress {
	report := settings(ctx).Progress
	if report == nil || task == "" || total <= 0 {
		return nil
	}
	report(task, 0)
	return &Progress{task: task, total: total, report: report}
}

// Add records more units as done.
func (p *Progress) Add(units float64) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done += units
	if share := p.done / p.total; share >= p.next && share < 1 {
		p.next = share + reportStep
		p.report(p.task, share)
	}
}

// Reach records that so many units are done in all. Only one goroutine may call it.
func (p *Progress) Reach(units float64) {
	if p != nil {
		p.Add(units - p.done)
	}
}

// Counting returns r, and adds each byte read from it as a unit.
func (p *Progress) Counting(r io.Reader) io.Reader {
	if p == nil {
		return r
	}
	return countingReader{r, p}
}

type countingReader struct {
	io.Reader
	progress *Progress
}

func (r countingReader) Read(buffer []byte) (int, error) {
	n, err := r.Reader.Read(buffer)
	r.progress.Add(float64(n))
	return n, err
}

// Done ends the task, finished or not.
func (p *Progress) Done() {
	if p != nil {
		p.report(p.task, 1)
	}
}
