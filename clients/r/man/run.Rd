\name{run}
\alias{run}
\alias{solve_model}
\title{Simulate or solve a scenario}
\description{
\code{run} finds any optima, simulates, and cross-checks against the formulas.
\code{solve_model} gives the formulas alone. Both call the \command{ruinsim} program, which must be on the PATH.
}
\usage{
run(scenario, ..., set = list(), out = NULL, progress = TRUE)
solve_model(scenario, ..., set = list(), out = NULL, progress = TRUE)
}
\arguments{
\item{scenario}{a bundled scenario's name, a file, or a list with a scenario's keys. In a list, a data frame
stands for a list of its rows.}
\item{...}{flags of the command, such as \code{paths = 1e4} or \code{seed = 2}.}
\item{set}{values that override the scenario's, named by their paths.}
\item{out}{a folder for the program's page, charts and tables.}
\item{progress}{whether to show the program's progress and remarks as messages.}
}
\value{
The program's JSON result as a list, with \link[=as.data.frame.ruinsim_result]{methods}. Bad input is an error of class
\code{ruinsim_input_error}, and a failed cross-check a warning of class \code{ruinsim_cross_check}.
}
\examples{
if (nzchar(Sys.which("ruinsim"))) {
  result <- run("motor", paths = 1000, set = list(surplus.initial = 50000))
  print(result)
  plot(result)
}
}
