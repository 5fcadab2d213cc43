\name{fit}
\alias{fit}
\title{Fit a claims listing}
\description{Fits claim sizes and seasons, and writes a scenario.}
\usage{
fit(claims, ..., out = NULL, progress = TRUE)
}
\arguments{
\item{claims}{a CSV or xlsx file, a data frame, a list of columns, or a vector of amounts.}
\item{...}{flags of the command, such as \code{column = "paid"} or \code{threshold = 50000}.}
\item{out}{a folder for the scenario and the program's charts. Without it the scenario lasts until R exits.}
\item{progress}{whether to show the program's progress and remarks as messages.}
}
\value{
The program's JSON result as a list, with \link[=as.data.frame.ruinsim_fit]{methods}. Its \code{scenario} is a file
for \code{\link{run}}.
}
\examples{
if (nzchar(Sys.which("ruinsim"))) {
  as.data.frame(fit(data.frame(amount = rlnorm(200, 7))))
}
}
