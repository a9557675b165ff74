// Package release names this version of tsl, for the command and for the reports that cite it.
package release

// Version is that of the release.
const Version = "0.2.0"
