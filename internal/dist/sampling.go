package dist

import "math"

// Beyond this many degrees of freedom, t and F equal their limits in doubles.
const endless = 1e25

// DT is the density of Student's t, or its logarithm.
func DT(t, df float64, log bool) float64 {
	switch {
	case !(df > 0):
		return math.NaN()
	case df > endless:
		return DNorm(t, log)
	}
	return density(logDT(t, df), log)
}

// DTs sets out to the DT of each of ts, and computes their common constant once.
func DTs(out, ts []float64, df float64, log bool) {
	atZero := logDTAtZero(df)
	for i, t := range ts {
		if df > 0 && df <= endless {
			out[i] = density(logDTFrom(atZero, t, df), log)
		} else {
			out[i] = DT(t, df, log)
		}
	}
}

func logDT(t, df float64) float64 { return logDTFrom(logDTAtZero(df), t, df) }

func logDTAtZero(df float64) float64 {
	a := df / 2
	return stirlingRest(a+0.5) - stirlingRest(a) + a*math.Log1p(1/df) - 0.5 - logRootTwoPi
}

func logDTFrom(atZero, t, df float64) float64 {
	a := df / 2
	if math.Abs(t) > 1e100 {
		return atZero - (a+0.5)*(2*math.Log(math.Abs(t))-math.Log(df))
	}
	return atZero - (a+0.5)*math.Log1p(t*t/df)
}

// absTails are the tails of |T| at t >= 0.
func absTails(t, df float64) tails {
	if math.IsInf(t, 1) {
		return aboveAll
	}
	if t > 1e100 {
		return upperIs(logDT(t, df) + math.Log(t) - math.Log(df/2))
	}
	x, y := shares(t * t / df)
	return betaTails(x, y, 0.5, df/2)
}

// PT is a tail probability of Student's t.
func PT(t, df float64, tail Tail) float64 {
	switch {
	case !(df > 0) || math.IsNaN(t):
		return math.NaN()
	case df > endless:
		return PNorm(t, tail)
	case t < 0:
		t = -t
		tail = tail ^ Upper
	}
	return upperIs(absTails(t, df).upper - math.Ln2).as(tail)
}

// QT is the quantile of Student's t.
func QT(p, df float64, tail Tail) float64 {
	z := QNorm(p, tail)
	want := stated(p, tail)
	switch {
	case !(df > 0):
		return math.NaN()
	case df > endless || z == 0 || math.IsNaN(z):
		return z
	}
	both := upperIs(min(want.lower, want.upper) + math.Ln2)
	if tail&Log == 0 {
		both = stated(2*min(p, 1-p), Upper)
	}
	return math.Copysign(invert(both, math.Abs(z)*(1+(z*z+1)/(4*df)),
		func(t float64) tails { return absTails(t, df) },
		func(t float64) float64 { return logDT(t, df) + math.Log(2*t) }), z)
}

// DChisq is the density of chi-squared, or its logarithm.
func DChisq(x, df float64, log bool) float64 {
	switch {
	case !(df >= 0) || math.IsNaN(x):
		return math.NaN()
	case x == 0:
		return density(logAtZero(df, -math.Ln2), log)
	case x < 0 || df == 0 || math.IsInf(x+df, 1):
		return density(math.Inf(-1), log)
	}
	return density(gammaKernel(x/2, df/2)-logOf(x), log)
}

// logAtZero is the log density at 0 of a distribution that starts as x^(df/2-1).
func logAtZero(df, ifTwo float64) float64 {
	if df == 2 {
		return ifTwo
	}
	return math.Copysign(math.Inf(1), 2-df)
}

// PChisq is a tail probability of chi-squared.
func PChisq(x, df float64, tail Tail) float64 {
	switch {
	case !(df >= 0) || math.IsNaN(x):
		return math.NaN()
	case df == 0 && x > 0:
		return aboveAll.as(tail)
	}
	return gammaTails(x/2, df/2).as(tail)
}

// QChisq is the quantile of chi-squared.
func QChisq(p, df float64, tail Tail) float64 {
	want := stated(p, tail)
	switch {
	case !(df >= 0) || math.IsNaN(want.lower):
		return math.NaN()
	case math.IsInf(want.lower, -1), df == 0 && !math.IsInf(want.upper, -1):
		return 0
	case math.IsInf(df, 1):
		return df
	}
	v := 2 / (9 * df) // the start is Wilson and Hilferty's
	start := df / 2 * math.Pow(min(max(1-v+QNorm(p, tail)*math.Sqrt(v), 0.1), 1e3), 3)
	return 2 * invert(want, start,
		func(x float64) tails { return gammaTails(x, df/2) },
		func(x float64) float64 { return gammaKernel(x, df/2) })
}

// DF is the density of F, or its logarithm.
func DF(f, df1, df2 float64, log bool) float64 {
	switch {
	case !(df1 > 0 && df2 > 0) || math.IsNaN(f):
		return math.NaN()
	case f == 0:
		return density(logAtZero(df1, 0), log)
	case min(df1, df2) > endless && f == 1:
		return math.Inf(1)
	case f < 0 || math.IsInf(f, 1) || min(df1, df2) > endless:
		return density(math.Inf(-1), log)
	}
	return density(fKernel(f, df1, df2)-logOf(f), log)
}

func fKernel(f, df1, df2 float64) float64 {
	switch {
	case df2 > endless:
		return gammaKernel(f*df1/2, df1/2)
	case df1 > endless:
		return gammaKernel(df2/2/f, df2/2)
	}
	x, y := shares(f * (df1 / df2))
	return betaKernel(x, y, df1/2, df2/2)
}

func fTails(f, df1, df2 float64) tails {
	switch {
	case f <= 0, min(df1, df2) > endless && f < 1:
		return belowAll
	case min(df1, df2) > endless && f == 1:
		return lowerIs(-math.Ln2)
	case min(df1, df2) > endless && f > 1:
		return aboveAll
	case df2 > endless:
		return gammaTails(f*df1/2, df1/2)
	case df1 > endless:
		return gammaTails(df2/2/f, df2/2).flipped()
	}
	x, y := shares(f * (df1 / df2))
	return betaTails(x, y, df1/2, df2/2)
}

// PF is a tail probability of F.
func PF(f, df1, df2 float64, tail Tail) float64 {
	if !(df1 > 0 && df2 > 0) || math.IsNaN(f) {
		return math.NaN()
	}
	return fTails(f, df1, df2).as(tail)
}

// QF is the quantile of F.
func QF(p, df1, df2 float64, tail Tail) float64 {
	want := stated(p, tail)
	switch {
	case !(df1 > 0 && df2 > 0):
		return math.NaN()
	case min(df1, df2) > endless && want.lower+want.upper > math.Inf(-1):
		return 1
	}
	return invert(want, 1,
		func(f float64) tails { return fTails(f, df1, df2) },
		func(f float64) float64 { return fKernel(f, df1, df2) })
}
