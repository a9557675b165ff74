package main

import (
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// machineMemory is what the machine has, or the process's control group if that is less.
func machineMemory() int64 {
	var info syscall.Sysinfo_t
	_ = syscall.Sysinfo(&info) // it fails only on a bad address
	return min(int64(info.Totalram)*int64(info.Unit), groupLimit(os.DirFS("/")))
}

// groupLimit is the lowest memory limit of the process's control group and of those above it.
func groupLimit(root fs.FS) int64 {
	unified, legacy := "/", "/"
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it, only the top groups count
	for line := range strings.Lines(string(groups)) {
		// A line is number:controllers:path, with no controllers in version 2.
		switch fields := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(fields) < 3:
		case fields[1] == "":
			unified = fields[2]
		case slices.Contains(strings.Split(fields[1], ","), "memory"):
			legacy = fields[2]
		}
	}
	return min(
		lowestLimit(root, "sys/fs/cgroup", unified, "memory.max"),
		lowestLimit(root, "sys/fs/cgroup/memory", legacy, "memory.limit_in_bytes"))
}

func lowestLimit(root fs.FS, mount, group, file string) int64 {
	lowest := int64(math.MaxInt64)
	for group = path.Join("/", group); ; group = path.Dir(group) {
		text, _ := fs.ReadFile(root, path.Join(mount, group, file)) // a missing file, like "max" in it, sets no limit
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			lowest = min(lowest, limit)
		}
		if group == "/" {
			return lowest
		}
	}
}
