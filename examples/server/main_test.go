package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"runtime"
	"sync"
	"testing"
	"time"

	"github.com/tsl-lang/tsl"
)

var requests = flag.Int("requests", 640, "how many requests TestLoad sends")

// danishF is the F of the ARDL(3,1,3,2) model in case 2, from Natsiopoulos and Tzeremes (2022).
const danishF = 5.1168

func danishRequest(t *testing.T, formula string) []byte {
	rows, err := tsl.New(tsl.Options{}).Eval(context.Background(),
		`data(denmark); denmark[c("LRM", "LRY", "IBO", "IDE")]`)
	if err != nil {
		t.Fatal(err)
	}
	body, err := json.Marshal(map[string]any{
		"rows":    rows,
		"formula": formula,
		"case":    2,
		"lags":    []int{3, 1, 3, 2},
	})
	if err != nil {
		t.Fatal(err)
	}
	return body
}

func post(ctx context.Context, server *httptest.Server, body []byte) (status int, f float64, err error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, server.URL+"/bounds", bytes.NewReader(body))
	if err != nil {
		return 0, 0, err
	}
	resp, err := server.Client().Do(req)
	if err != nil {
		return 0, 0, err
	}
	defer func() { _ = resp.Body.Close() }()
	var answer struct{ F float64 }
	text, err := io.ReadAll(resp.Body)
	if err == nil {
		err = json.Unmarshal(text, &answer)
	}
	return resp.StatusCode, answer.F, err
}

func liveHeap() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

// TestLoad has 32 clients send good, malformed, wrong and endless requests, and
// cancel the endless ones. With -v it reports the requests a second.
func TestLoad(t *testing.T) {
	const clients = 32
	handler, err := newHandler()
	if err != nil {
		t.Fatal(err)
	}
	good := danishRequest(t, "LRM ~ LRY + IBO + IDE")
	mistyped := danishRequest(t, "LRM ~ GDP")
	endless := danishRequest(t, "LRM ~ I(Sys.sleep(100))")
	goroutines := runtime.NumGoroutine()
	heap := liveHeap()
	began := time.Now()
	server := httptest.NewServer(handler)
	server.Client().Transport.(*http.Transport).MaxIdleConnsPerHost = clients
	var group sync.WaitGroup
	for client := range clients {
		group.Go(func() {
			for i := client; i < *requests; i += clients {
				body, want, patience := good, http.StatusOK, time.Minute
				switch i % 21 {
				case 0:
					body, want = good[:len(good)/2], http.StatusBadRequest
				case 1:
					body, want = mistyped, http.StatusUnprocessableEntity
				case 2:
					body, want, patience = endless, 0, 20*time.Millisecond
				}
				ctx, cancel := context.WithTimeout(context.Background(), patience)
				status, f, err := post(ctx, server, body)
				cancel()
				if status != want || want == http.StatusOK && math.Abs(f-danishF) > 1e-4 {
					t.Errorf("request %d: status %d, F = %v, %v", i, status, f, err)
					return
				}
			}
		})
	}
	group.Wait()
	t.Logf("%.0f requests a second", float64(*requests)/time.Since(began).Seconds())
	server.Close()
	for wait := 0; runtime.NumGoroutine() > goroutines && wait < 1000; wait++ {
		time.Sleep(10 * time.Millisecond)
	}
	if now, live := runtime.NumGoroutine(), liveHeap(); now > goroutines || live > heap+4<<20 {
		t.Errorf("goroutines went from %d to %d, and the heap from %d to %d bytes", goroutines, now, heap, live)
	}
}
