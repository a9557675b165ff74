package dist

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
)

const logRootTwoPi = 0.918938533204672741780329736406

// DNorm is the density of the standard normal, or its logarithm.
func DNorm(z float64, log bool) float64 {
	if log {
		return -(logRootTwoPi + z*z/2)
	}
	return math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi)
}

// DNorms sets out to the densities of normals with a positive sd, or their
// logarithms. Each argument has one element, or as many as out.
func DNorms(out, x, mean, sd []float64, log bool) {
	kernel.Apply(kernel.Subtract, out, x, mean)
	kernel.Apply(kernel.Divide, out, out, sd)
	if !log {
		for i, z := range out {
			out[i] = math.Exp(-z * z / 2)
		}
		kernel.Apply(kernel.Divide, out, out, []float64{math.Sqrt2 * math.SqrtPi})
		kernel.Apply(kernel.Divide, out, out, sd)
		return
	}
	logSD := math.Log(sd[0])
	for i, z := range out {
		if len(sd) > 1 {
			logSD = math.Log(sd[i])
		}
		out[i] = DNorm(z, true) - logSD
	}
}

// PNorm is a tail probability of the standard normal.
func PNorm(z float64, tail Tail) float64 {
	if tail&Upper == 0 {
		z = -z
	}
	switch {
	case tail&Log == 0:
		return math.Erfc(z/math.Sqrt2) / 2
	case z < 0:
		return math.Log1p(-math.Erfc(-z/math.Sqrt2) / 2)
	case z < 30:
		return math.Log(math.Erfc(z/math.Sqrt2) / 2)
	}
	return DNorm(z, true) - math.Log(hazard(z))
}

// hazard is density over upper tail for z >= 30, by Laplace's continued fraction.
func hazard(z float64) float64 {
	f := z
	for k := 12.0; k > 0; k-- {
		f = z + k/f
	}
	return f
}

// QNorm is the quantile of the standard normal, by Wichura (1988), algorithm
// AS 241, Applied Statistics 37, 477-484.
func QNorm(p float64, tail Tail) float64 {
	if tail&Upper != 0 {
		return 0 - QNorm(p, tail&^Upper)
	}
	q := p - 0.5
	if tail&Log != 0 {
		q = math.Exp(p) - 0.5
	}
	if math.Abs(q) <= 0.425 {
		r := 0.180625 - float64(q*q)
		return q * kernel.Horner(&central[0], r) / kernel.Horner(&central[1], r)
	}
	logP := math.NaN()
	if tail&Log == 0 {
		logP = logOf(min(p, 1-p))
	} else if p <= 0 {
		t := lowerIs(p)
		logP = min(t.lower, t.upper)
	}
	return math.Copysign(normalTailPoint(logP), q)
}

// QNorms replaces each probability by its QNorm in the lower tail. It takes the
// central ones first, since a branch between centre and tails cannot be predicted.
func QNorms(ps []float64) {
	const batch = 64
	var tails, rs, sums [batch]float64
	var places [batch]uint8
	for part := range slices.Chunk(ps, batch) {
		count := 0
		for i, p := range part {
			q := p - 0.5
			part[i], rs[i%batch] = q, 0.180625-float64(q*q)
			tails[count%batch], places[count%batch] = p, uint8(i)
			if math.Abs(q) > 0.425 {
				count++
			}
		}
		n := len(part)
		kernel.Polynomial(sums[:n], rs[:n], &central[0])
		kernel.Apply(kernel.Multiply, part, part, sums[:n])
		kernel.Polynomial(sums[:n], rs[:n], &central[1])
		kernel.Apply(kernel.Divide, part, part, sums[:n])

		logs := sums[:count]
		for k := range logs {
			logs[k] = logOf(min(tails[k], 1-tails[k]))
		}
		for k, logP := range logs {
			part[places[k]] = math.Copysign(normalTailPoint(logP), tails[k]-0.5)
		}
	}
}

// normalTailPoint is the z whose upper tail has the logarithm logP.
func normalTailPoint(logP float64) float64 {
	r := math.Sqrt(-logP)
	switch {
	case r <= 5:
		return kernel.Horner(&near[0], r-1.6) / kernel.Horner(&near[1], r-1.6)
	case r <= 27:
		return kernel.Horner(&far[0], r-5) / kernel.Horner(&far[1], r-5)
	}
	z := math.Sqrt2 * r
	for i := 0; i < 6 && z < 1e100; i++ {
		z += (PNorm(z, Upper|Log) - logP) / hazard(z)
	}
	return z
}

// Numerators and denominators of AS 241, lowest power first. Horner rounds each
// product, so that random streams agree on all processors.
var (
	central = [2][8]float64{
		{3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
			45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727},
		{1, 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077,
			21213.794301586595867, 39307.89580009271061, 28729.085735721942674, 5226.495278852545925}}
	near = [2][8]float64{
		{1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055, 3.64784832476320460504,
			1.27045825245236838258, 0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4},
		{1, 2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455,
			0.14810397642748007459, 0.0151986665636164571966,
			5.475938084995344946e-4, 1.05075007164441684324e-9}}
	far = [2][8]float64{
		{6.6579046435011037772, 5.4637849111641143699, 1.7848265399172913358, 0.29656057182850489123,
			0.026532189526576123093, 0.0012426609473880784386,
			2.71155556874348757815e-5, 2.01033439929228813265e-7},
		{1, 0.59983220655588793769, 0.13692988092273580531, 0.0148753612908506148525,
			7.868691311456132591e-4, 1.8463183175100546818e-5,
			1.4215117583164458887e-7, 2.04426310338993978564e-15}}
)
