package eviews

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

func sample(name string) []byte {
	return value.Must(os.ReadFile("../../../../testdata/data/files/" + name))
}

func TestCutShortIsAnErrorOrWhole(t *testing.T) {
	data := sample("quarterly.wf1")
	whole := value.Must(Read(t.Context(), data)).Frame
	for n := range len(data) {
		if got, err := Read(t.Context(), data[:n]); err == nil &&
			!slices.Equal(value.Names(got.Frame), value.Names(whole)) {
			t.Fatalf("%d of %d bytes give %v", n, len(data), value.Names(got.Frame))
		}
	}
}

func TestHeaderGivesTheTimes(t *testing.T) {
	for frequency, want := range map[byte]string{1: "year", 4: "date", 12: "date", 5: "IBO"} {
		data := sample("quarterly.wf1")
		data[124] = frequency
		if got := value.Names(value.Must(Read(t.Context(), data)).Frame)[0]; got != want {
			t.Errorf("frequency %d starts with %s", frequency, got)
		}
	}
}

func TestSeriesOfAnotherLength(t *testing.T) {
	data := sample("quarterly.wf1")
	data[140]--
	if _, err := Read(t.Context(), data); err == nil ||
		!strings.Contains(err.Error(), "has 8 values, and the workfile 7") {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample("quarterly.wf1"))
	f.Add(sample("panel.wf1"))
	f.Fuzz(func(t *testing.T, data []byte) {
		result, err := Read(work.With(context.Background(), work.Settings{MaxMemory: 1 << 26}), data)
		if err == nil && 8*value.FrameRows(result.Frame) > len(data) {
			t.Fatal("more numbers than bytes")
		}
	})
}
