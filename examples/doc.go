// Package examples shows the Go API at work. It exports nothing: read its examples,
// which `go test` runs.
//
// A treaty.Plan describes a book and a program, and treaty.Price makes it a model.
// sim.Run simulates models and analytic.Solve gives their formulas. To start from a
// scenario file and end with charts, use scenarios, campaign and report.
package examples
