//go:build !amd64

package lanes

func step(s *stretch) { stepGo(s) }

func density(scores Rows, outcomes []Outcome, fault *Lanes) { densityGo(scores, outcomes, fault) }

func exp(dst, src []float64, scale, origin float64, sum *Lanes) { expGo(dst, src, scale, origin, sum) }

func log(dst, row, src []float64, scale, shift float64, top *Lanes) {
	logGo(dst, row, src, scale, shift, top)
}

func weigh(sums []Sums, thetas []Lanes, k int, w Rows, has *Lanes) { weighGo(sums, thetas, k, w, has) }
