package lanes

// job is a stretch as the assembly reads it; gen/step.go has the same layout.
// Steps are in bytes. The assembly moves the pointers on as it goes, but never
// past the last period.
type job struct {
	state, triangle, scratch *Lanes
	columns                  *int32
	k                        int
	z                        *float64
	zStep                    int
	period                   *period
	count                    int
	outcome                  *Outcome
	theta                    *Lanes
	thetaStep                int
}

func step(s *stretch) {
	if path == portable {
		stepGo(s)
		return
	}
	j := job{
		state:     &s.State[0],
		triangle:  &s.triangle()[0],
		scratch:   &s.scratch[0],
		columns:   &s.Columns[0],
		k:         len(s.Columns),
		z:         &s.z[0],
		zStep:     s.zStep * floatSize,
		period:    &s.periods[0],
		count:     len(s.periods),
		outcome:   &s.outcomes[0],
		theta:     &s.thetas[0],
		thetaStep: s.thetaStep * lanesSize,
	}
	if path == avx512 {
		stepAVX512(&j)
	} else {
		stepAVX2(&j)
	}
}

func density(scores Rows, outcomes []Outcome, fault *Lanes) {
	switch path {
	case avx512:
		densityAVX512(&scores.Data[0], scores.Step*floatSize, &outcomes[0], len(outcomes), fault)
	case avx2:
		densityAVX2(&scores.Data[0], scores.Step*floatSize, &outcomes[0], len(outcomes), fault)
	default:
		densityGo(scores, outcomes, fault)
	}
}

func exp(dst, src []float64, scale, origin float64, sum *Lanes) {
	switch path {
	case avx512:
		expAVX512(&dst[0], &src[0], len(src)/Width, scale, origin, sum)
	case avx2:
		expAVX2(&dst[0], &src[0], len(src)/Width, scale, origin, sum)
	default:
		expGo(dst, src, scale, origin, sum)
	}
}

func log(dst, row, src []float64, scale, shift float64, top *Lanes) {
	switch path {
	case avx512:
		logAVX512(&dst[0], &row[0], &src[0], len(src)/Width, scale, shift, top)
	case avx2:
		logAVX2(&dst[0], &row[0], &src[0], len(src)/Width, scale, shift, top)
	default:
		logGo(dst, row, src, scale, shift, top)
	}
}

func weigh(sums []Sums, thetas []Lanes, k int, w Rows, has *Lanes) {
	switch path {
	case avx512:
		weighAVX512(&sums[0].Coef, &thetas[0], k*lanesSize, &w.Data[0], w.Step*floatSize, has, len(sums))
	case avx2:
		weighAVX2(&sums[0].Coef, &thetas[0], k*lanesSize, &w.Data[0], w.Step*floatSize, has, len(sums))
	default:
		weighGo(sums, thetas, k, w, has)
	}
}

//go:noescape
func stepAVX2(j *job)

//go:noescape
func densityAVX2(scores *float64, scoreStep int, outcomes *Outcome, periods int, fault *Lanes)

//go:noescape
func expAVX2(dst, src *float64, blocks int, scale, origin float64, sum *Lanes)

//go:noescape
func logAVX2(dst, row, src *float64, blocks int, scale, shift float64, top *Lanes)

//go:noescape
func weighAVX2(sums, theta *Lanes, thetaStep int, w *float64, wStep int, mask *Lanes, periods int)

//go:noescape
func stepAVX512(j *job)

//go:noescape
func densityAVX512(scores *float64, scoreStep int, outcomes *Outcome, periods int, fault *Lanes)

//go:noescape
func expAVX512(dst, src *float64, blocks int, scale, origin float64, sum *Lanes)

//go:noescape
func logAVX512(dst, row, src *float64, blocks int, scale, shift float64, top *Lanes)

//go:noescape
func weighAVX512(sums, theta *Lanes, thetaStep int, w *float64, wStep int, mask *Lanes, periods int)
