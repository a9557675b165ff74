// Command server answers bounds tests over HTTP, to show tsl inside a service.
//
//	go run ./examples/server
//	curl -d '{"rows": [{"y": 1.2, "x": 0.4}, ...], "formula": "y ~ x", "case": 3}' localhost:8080/bounds
//
// Each request gets an interpreter of its own, with a time and a memory limit
// and no access to files. A formula is code, and those limits make it safe to run.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"log"
	"net/http"
	"time"

	"github.com/tsl-lang/tsl"
)

const script = `
fit <- ardl(as.formula(formula), as.data.frame(columns, check.names = FALSE), case = case, lags = if (length(lags)) lags)
test <- ectest(fit)
list(lags = fit$lags, n = nobs(fit), F = test$F, t = test$t, decision = test$decision, longrun = longrun(fit))`

const (
	timeLimit   = 5 * time.Second
	memoryLimit = 256 << 20
	bodyLimit   = 8 << 20
)

type request struct {
	Rows    []map[string]*float64 `json:"rows"` // null is a missing value
	Formula string                `json:"formula"`
	Case    int                   `json:"case"`
	Lags    []int                 `json:"lags"` // y first; with none they are searched
}

// columns turns the rows around. A row that lacks a name is missing there.
func (r request) columns() (map[string][]*float64, error) {
	columns := map[string][]*float64{}
	for i, row := range r.Rows {
		for name, cell := range row {
			if columns[name] == nil {
				if (len(columns)+1)*len(r.Rows) > bodyLimit {
					return nil, errors.New("the rows have too many different names")
				}
				columns[name] = make([]*float64, len(r.Rows))
			}
			columns[name][i] = cell
		}
	}
	return columns, nil
}

// A service holds the script, parsed once for all requests.
type service struct{ program *tsl.Program }

func (s service) test(ctx context.Context, r request) (tsl.Value, error) {
	columns, err := r.columns()
	if err != nil {
		return tsl.Value{}, err
	}
	in := tsl.New(tsl.Options{MaxMemory: memoryLimit, Workers: 1})
	if err := errors.Join(in.Set("columns", columns), in.Set("formula", r.Formula),
		in.Set("case", r.Case), in.Set("lags", r.Lags)); err != nil {
		return tsl.Value{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	result, err := in.Exec(ctx, s.program)
	return result, errors.Join(err, in.Close())
}

func (s service) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	r := request{Case: 3}
	decoder := json.NewDecoder(http.MaxBytesReader(w, req.Body, bodyLimit))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&r); err != nil {
		refuse(w, http.StatusBadRequest, err)
		return
	}
	switch result, err := s.test(req.Context(), r); {
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, tsl.ErrLimit):
		refuse(w, http.StatusRequestEntityTooLarge, err)
	case err != nil:
		refuse(w, http.StatusUnprocessableEntity, err)
	default:
		reply(w, http.StatusOK, result)
	}
}

func refuse(w http.ResponseWriter, status int, err error) {
	if failure := new(tsl.Error); errors.As(err, &failure) {
		err = errors.New(failure.Message) // the place in our script means nothing to a client
	}
	reply(w, status, map[string]string{"error": err.Error()})
}

func reply(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // it fails only if the client has gone
}

func newHandler() (http.Handler, error) {
	program, err := tsl.Compile("bounds", script)
	mux := http.NewServeMux()
	mux.Handle("POST /bounds", service{program})
	return mux, err
}

func main() {
	address := flag.String("listen", "localhost:8080", "the address to serve on")
	flag.Parse()
	handler, err := newHandler()
	if err != nil {
		log.Fatal(err)
	}
	log.Printf("serving http://%s/bounds", *address)
	server := &http.Server{Addr: *address, Handler: handler, ReadTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}
