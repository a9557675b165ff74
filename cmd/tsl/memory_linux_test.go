package main

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestGroupLimit(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		math.MaxInt64: {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		1000:          {"sys/fs/cgroup/memory.max": "1000\n"},
		2000: {
			"proc/self/cgroup":                        "0::/slurm/job/step\n",
			"sys/fs/cgroup/slurm/job/step/memory.max": "max\n",
			"sys/fs/cgroup/slurm/job/memory.max":      "2000\n",
			"sys/fs/cgroup/slurm/memory.max":          "9000\n",
		},
		3000: {
			"proc/self/cgroup": "5:cpu:/other\n4:memory,hugetlb:/job\n",
			"sys/fs/cgroup/memory/job/memory.limit_in_bytes":   "3000\n",
			"sys/fs/cgroup/memory/other/memory.limit_in_bytes": "10\n",
		},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := groupLimit(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
