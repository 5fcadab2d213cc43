\name{ruinsim-methods}
\alias{print.ruinsim_output}
\alias{as.data.frame.ruinsim_result}
\alias{as.data.frame.ruinsim_fit}
\alias{plot.ruinsim_result}
\alias{plot.ruinsim_fit}
\title{Print, draw and tabulate a result}
\description{
\code{print} shows the program's summary. \code{plot} draws each program's fan, or a quantity over the sweep or the
programs; for a fit, the AIC of each law. \code{as.data.frame} has a row for each program, point and quantity; for a
fit, for each law.
}
\usage{
\method{print}{ruinsim_output}(x, ...)
\method{plot}{ruinsim_result}(x, quantity = NULL, ...)
\method{plot}{ruinsim_fit}(x, ...)
\method{as.data.frame}{ruinsim_result}(x, row.names = NULL, optional = FALSE, ...,
  part = "table")
\method{as.data.frame}{ruinsim_fit}(x, row.names = NULL, optional = FALSE, ...)
}
\arguments{
\item{x}{what \code{\link{run}}, \code{\link{solve_model}} or \code{\link{fit}} returned.}
\item{quantity}{the name of a quantity to draw.}
\item{part}{\code{"table"}, \code{"fan"}, \code{"formulas"}, or one of the exhibits \code{"lines"}, \code{"treaties"},
\code{"losses"} and \code{"correlations"}.}
\item{row.names, optional}{as for the generic.}
\item{...}{for \code{plot}, graphical parameters.}
}
\value{\code{as.data.frame} returns a data frame, and the others \code{x}, invisibly.}
