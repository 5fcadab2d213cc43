// Package console says what a terminal can show.
package console
