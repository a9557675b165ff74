package work

import "math/rand/v2"

// Stream returns the random stream of one task. It depends only on seed and
// task, so a simulation gives the same result on any number of cores.
func Stream(seed uint64, task int) *rand.Rand {
	high := mix(seed)
	return rand.New(rand.NewPCG(high, mix(high+uint64(task))))
}

// mix is the SplitMix64 step, which sends neighbouring seeds far apart.
func mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
